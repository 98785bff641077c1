"""Word lists, whose edges are the steps of a ladder."""
