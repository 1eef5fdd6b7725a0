"""Codes of any length: rate matching of a mother code, and the chains of 5G."""
