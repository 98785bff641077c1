"""Feedback arc sets: how one is put to the solver for vertex sets, and the methods that work on an order."""
