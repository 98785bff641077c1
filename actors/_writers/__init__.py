"""Writing a graph to a file, so that it reads back the same."""
