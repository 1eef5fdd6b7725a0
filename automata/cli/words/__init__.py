"""What `encode` and `decode` share: streams of words, and the checks on them."""
