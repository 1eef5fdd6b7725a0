"""Log-likelihood ratios, with the paths of one list side by side."""
