"""The graph that the solver works on, with its components and topological orders."""
