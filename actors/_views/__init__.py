"""Views: the one step between a reader, or a stored graph, and the graph that is searched."""
