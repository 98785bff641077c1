"""How a solver spends its time. Each share is of the time that is left when its step begins."""

# Every solver, in this order.
SIMPLIFYING = 0.25
FURTHER_REDUCING = 0.15
SCALING, SCALING_OF_ARCS = 0.3, 0.2  # a good start on a large graph
TRIAL_OF_SIFTING = 0.03

# A solver that proves.
TRIANGLES = 0.3
SMALL_PARTS, MORE_IF_ALL_ARE_SMALL = 0.1, 0.5

# Then, for `best`:
RELAXING_FOR_BEST = 0.25
SEARCH_BEFORE_JUDGING_THE_GAP = 0.03
CLOSING_A_NARROW_GAP, CLOSING_BY_A_LONE_SOLVER = 0.9, 0.5

# or for `exact`:
SEARCH_OF_A_LONE_SOLVER = 0.15
RELAXING_FOR_EXACT = 0.2
CLOSING_ALL_PARTS = 0.98

# Within one round of the search; annealing has the rest.
ROUNDING, ROUNDING_THAT_KEEPS_UP = 0.5, 0.8
SIFTING, SIFTING_A_TABLE = 0.5, 0.9  # a table, in which most pairs of vertices have met
