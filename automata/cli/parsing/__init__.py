"""Options, help, and advice on options that do not exist."""
