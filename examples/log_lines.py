"""Sort a log's lines into families. Two lines are kin if a few edits turn one into the other.

python examples/log_lines.py [LOG]
"""

import sys
from pathlib import Path

import actors

SAMPLE = """\
12:00:01 INFO served /cart in 12 ms
12:00:01 INFO served /cart in 9 ms
12:00:02 WARN disk 2 is 91% full
12:00:04 INFO served /cart in 104 ms
12:00:07 WARN disk 2 is 93% full
12:00:09 ERROR lost the database
"""

text = Path(sys.argv[1]).read_text(errors="replace") if sys.argv[1:] else SAMPLE
log = actors.load(text.splitlines(), format="words", edits=3, add_drop=True, keep_case=True)
for family in actors.components(log):
    print(f"{len(family):6,}  {min(family)}")
