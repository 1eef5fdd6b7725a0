"""The exact rule on likelihood ratios, which need no logarithm, with several blocks side by side."""
