"""Tables of edges and of vertices, whether in text, in Parquet or in a data frame."""
