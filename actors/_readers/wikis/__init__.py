"""The links between the pages of a wiki."""
