"""Trees as text and as arrays: reading, growing and reshaping them."""
