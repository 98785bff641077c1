"""Small feedback sets, and proofs of how small they can be. docs/solvers.md gives the method.

`solver` runs the methods `best` and `exact`, which `reduce` the graph, `improve` a set and `prove` a bound.
`greedy` is the third method, and `check` vouches for all three.
"""
