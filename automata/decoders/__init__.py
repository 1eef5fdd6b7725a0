"""The decoders, one folder each. `automata.model.decoding.registry` lists them."""
