"""The compiled loops of soft cancellation. Each call makes one pass for several blocks side by side."""
