"""Maximum likelihood on erasures."""
