def plot() -> None:
    """Placeholder."""
