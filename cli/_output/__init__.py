"""Where the result of a command goes, and in which form."""
