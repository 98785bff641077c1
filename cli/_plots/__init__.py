"""The pictures of `--plot`. Only these modules import matplotlib."""
