"""From a graph to SimPy processes, and from what they send to activations."""
