"""Graphs in memory: arrays and names. Knows no searches and no sockets."""
