"""The peer of a cold start: python networkx_ladders.py WORDS PAIRS.

It builds only the word lengths that are asked for, by buckets, and searches from both ends.
"""

import itertools
import sys
from collections import defaultdict
from pathlib import Path

import networkx as nx

pairs = [line.split() for line in Path(sys.argv[2]).read_text().splitlines()]
lengths = {len(source) for source, _ in pairs}
buckets = defaultdict(list)
for word in Path(sys.argv[1]).read_text().split():
    if len(word) in lengths:
        for i in range(len(word)):
            buckets[f"{word[:i]}_{word[i + 1 :]}"].append(word)
graph = nx.Graph(
    edge for bucket in buckets.values() if len(bucket) > 1 for edge in itertools.combinations(bucket, 2)
)
for source, target in pairs:
    print(" -> ".join(nx.shortest_path(graph, source, target)))
