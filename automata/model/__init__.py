"""The automata, the symbols that they exchange, and what fixes a run. Start with devices.py."""
