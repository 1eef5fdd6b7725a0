"""Files, their encodings, the standard streams and locks."""
