"""How a kind of symbol and its automata are declared, and the paper's rules in words."""
