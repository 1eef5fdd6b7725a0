"""Random words, and what each channel does with them."""
