"""Lower bounds, from a linear relaxation and an integer program."""
