"""`actors serve`: a web page and an HTTP API in front of graphs. It needs the `serve` extra."""
