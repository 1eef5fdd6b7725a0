"""Whole numbers in fixed point, with a block in each lane of a vector."""
