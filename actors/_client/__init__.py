"""The asking side. It imports neither numpy nor numba unless it must run the stages itself."""
