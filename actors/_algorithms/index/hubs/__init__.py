"""Hub lists: the quickest look-up, for graphs in which a few vertices lie on most paths."""
