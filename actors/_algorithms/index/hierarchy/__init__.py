"""A contraction hierarchy: small and soon built, for graphs that are like road maps."""
