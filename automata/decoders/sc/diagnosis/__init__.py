"""Why successive cancellation failed."""
