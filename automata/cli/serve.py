def serve() -> None:
    """Placeholder."""
