"""A lost bit on the erasure channel."""
