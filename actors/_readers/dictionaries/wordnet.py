"""A WordNet database: each word of a synset is defined by the synset's gloss, without its examples.

A line of `data.noun` and the like reads `offset file type count word id [word id]... pointers | gloss`,
where the count is hexadecimal. The lines of the licence begin with spaces.
"""

import re
from collections.abc import Sequence
from pathlib import Path

from actors._errors import InputError
from actors._graphs.parsed import Parsed
from actors._readers.dictionaries.lexicon import Lexicon
from actors._text.decoding import Notify, read_text
from actors._text.options import ReadOptions
from actors._text.streams import Stream

_SYNSET = re.compile(r"\d{8} \d\d [nvasr] ([0-9a-f]{2}) ([^|]*)\|(.*)")
_POSITION = re.compile(r"\((a|p|ip)\)$")  # where an adjective may stand
_EXAMPLES = re.compile(r'(^|[;:,])\s*(e\.g\.,? ?)?".*')


def read_wordnet(files: Sequence[Path], options: ReadOptions, note: Notify) -> Parsed:
    lexicon = Lexicon(files[0], options, exact_capitals=True)
    for path in files:
        for line, row in enumerate(read_text(Stream(path), options.encoding, note).splitlines(), 1):
            if not row or row.startswith(" "):
                continue
            synset = _SYNSET.match(row)
            if synset is None:
                raise InputError(f"{path}, line {line}: this is not a synset; give WordNet's folder")
            gloss = _EXAMPLES.sub("", synset[3])
            for word in synset[2].split()[: 2 * int(synset[1], 16) : 2]:
                lexicon.add_prose(_POSITION.sub("", word).replace("_", " "), gloss)
    return lexicon.graph(note)
