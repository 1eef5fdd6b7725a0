"""0, 1 and `?` on machine words, with one block in each bit."""
