"""A wrong decision on a noisy channel."""
