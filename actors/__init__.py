"""Shortest paths and feedback vertex sets in large unweighted graphs."""
