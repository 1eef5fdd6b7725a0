"""The live player's server, for one user or for a class."""
