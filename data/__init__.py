"""The files that ship with the program."""
