"""A debugger for the terminal, which moves through a recorded run in both directions."""
