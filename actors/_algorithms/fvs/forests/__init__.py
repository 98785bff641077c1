"""The steps that differ when the graph is undirected, and what a set leaves must be a forest.

All else is shared with digraphs: the schedule, the rules for two-way edges, crossing, rounding and proofs.
Each step here is called by its counterpart for digraphs, when `Digraph.undirected` is set.
"""
