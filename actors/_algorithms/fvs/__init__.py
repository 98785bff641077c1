"""Small feedback vertex sets, and proofs of how small they can be."""
