"""How successive cancellation is shown."""
