"""The dictionary paper's greedy method (Kaza): an order of candidates, and the cascades that they set off."""
