"""The kinds of question that a sheet can ask. Each makes, shows and marks its own instances."""
