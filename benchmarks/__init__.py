"""The figures of docs/performance.md. Each speed is a ratio of two measurements made in the same run.

The machine's speed may drift, so a figure near its target can fall on either side of it. A target in seconds
or in display frames depends on the machine, and so does a ratio to komm, whose speed differs from one
processor to the next by more than ours does.
"""
