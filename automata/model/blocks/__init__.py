"""A block, and how its parts are read and drawn."""
