"""The coordinator's side of each kind of question: which tasks it needs, and what their results mean."""
