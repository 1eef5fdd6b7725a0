"""The compiled loops of successive cancellation."""
