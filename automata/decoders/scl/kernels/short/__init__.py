"""Lists of up to eight paths in fixed point, where one vector of the processor holds a value of every path.

A path's lane is its place in the list. Each step that reorders the list gives an octet of *parents*: for each
place, the place that its path had before. The wires stay as they were written, and are read through these.
"""
