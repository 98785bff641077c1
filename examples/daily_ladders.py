"""A word ladder for each day of a year, each with exactly one best solution, as CSV.

    python examples/daily_ladders.py 2027 [COMMON_WORDS]

With a file of common words, both ends of each ladder are among them.
"""

import csv
import datetime
import sys

import actors

year = int(sys.argv[1]) if sys.argv[1:] else 2027
first = datetime.date(year, 1, 1)
days = (first.replace(year + 1) - first).days
ends = sys.argv[2] if sys.argv[2:] else None

out = csv.writer(sys.stdout, lineterminator="\n")
out.writerow(["date", "from", "to", "solution"])
for day, row in enumerate(actors.pairs(actors.load(), (5, 7), days, unique=True, ends=ends, seed=year)):
    out.writerow([first + datetime.timedelta(day), row["from"], row["to"], " ".join(row["path"])])
