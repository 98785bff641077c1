"""Ways to find a valid set, and to make it cheaper."""
