"""Graphs on disk: the stored ones and the cache."""
