"""The files in which people keep codes."""
