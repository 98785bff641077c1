"""Shortest paths, one level at a time."""
