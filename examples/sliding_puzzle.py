"""Solve a 15-puzzle in the fewest moves, without writing down its ten trillion positions.

A position is 16 hexadecimal digits, row by row, with 0 for the gap:

    python examples/sliding_puzzle.py 5134207896acdebf
    actors query 5134207896acdebf 123456789abcdef0 --neighbours examples.sliding_puzzle:moves
"""

import sys

import actors

SOLVED = "123456789abcdef0"
BESIDE = [[b for b in range(16) if abs(a // 4 - b // 4) + abs(a % 4 - b % 4) == 1] for a in range(16)]
SWAPS = {tile: str.maketrans(f"0{tile}", f"{tile}0") for tile in SOLVED}


def moves(position: str) -> list[str]:
    """Each tile beside the gap can slide into it, and back again."""
    return [position.translate(SWAPS[position[at]]) for at in BESIDE[position.index("0")]]


if __name__ == "__main__":
    start = sys.argv[1] if sys.argv[1:] else "5134207896acdebf"
    try:
        path = actors.shortest_path(actors.generated(moves), start, SOLVED)
    except actors.NoPath as error:  # Half of all positions have no solution, and others lie too deep.
        sys.exit(str(error))
    tiles = [int(after[before.index("0")], 16) for before, after in zip(path, path[1:], strict=False)]
    print(f"{len(tiles)} moves: slide", *tiles)
