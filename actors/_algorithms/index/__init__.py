"""Two kinds of index, which answer a shortest-path query without a search. `trial.py` chooses one."""
