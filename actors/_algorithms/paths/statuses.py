"""How a search stands. Needs no numpy, so that a client can read rows."""

SEARCHING, FOUND, NO_PATH, TOO_DEEP, UNKNOWN_NAME = range(5)
STATUS_NAMES = ("searching", "found", "no_path", "too_deep", "unknown_name")
