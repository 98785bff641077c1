"""Dictionaries, whose edges run from a word to the words that it defines."""
