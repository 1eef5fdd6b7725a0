"""Files of words: messages, received symbols and log-likelihood ratios, in the forms that people save.

Start at `reading.py`. The package knows the width of a word, and nothing of codes or decoders.
"""
