"""Successive cancellation on many blocks."""
