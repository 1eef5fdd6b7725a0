"""A sent path that a list lost."""
