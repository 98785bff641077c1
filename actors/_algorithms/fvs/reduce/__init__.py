"""Rules that shrink a graph and keep its optimum."""
