"""Choosing a code, a channel and a block. The command line and the player's address both read these options.

An option is one field of `TreeOptions`, `CodeOptions` or `BlockOptions`, with its logic beside it.
"""
