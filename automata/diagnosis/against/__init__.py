"""Where somebody else's successive-cancellation decoder first leaves ours, judged from its ratios.

Start at `comparing.py`. Inside the package, the ratios of a block are a matrix with a row for each depth of
the full tree. A row holds its vertices from top to bottom, and each vertex's copies in the paper's order.
NaN stands for a value that the file does not have.
"""
