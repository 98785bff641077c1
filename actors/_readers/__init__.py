"""One reader a format, behind one detection step."""
