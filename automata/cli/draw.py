def draw() -> None:
    """Placeholder."""
