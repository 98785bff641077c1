"""Distance labels: an index that answers a shortest-path query without a search."""
