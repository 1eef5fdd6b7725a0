"""The base of a decoder, the registry of ours, and the way from keywords to a decoder."""
