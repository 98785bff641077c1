"""The commands about cycles, one in each module."""
