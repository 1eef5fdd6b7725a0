"""The tables and figures of Wang and Duursma's paper, recomputed and held against the printed ones."""
