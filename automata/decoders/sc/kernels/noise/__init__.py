"""Log-likelihood ratios, with several blocks side by side."""
