"""Text as people save it: compression, encodings and tables. Needs no numpy."""
