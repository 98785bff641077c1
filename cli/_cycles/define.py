"""`actors define`."""

from pathlib import Path
from typing import Annotated

import typer

from actors._api.cycles import define

from .._options import Json, Target, with_target
from .._output.sets import read_listed
from .._terminal import harmless, show, show_json
from .text import CYCLE_SURVIVES, SET_HELP, survivor


@with_target
def define_command(
    target: Target,
    word: Annotated[str, typer.Argument(metavar="WORD", help="The word to define.")],
    using: Annotated[Path, typer.Option(metavar="SET_FILE", help=SET_HELP)],
    as_json: Json = False,
) -> int:
    """Define a word down to the words of a set, each word once and before its first use.

    Example: actors define river -g dictionary.csv --using basic.txt
    """
    names = read_listed(using, target.options)
    answer = define(target.opened(), word, names)
    if as_json:
        show_json(answer)
    elif answer["cycle"]:
        show(survivor(answer["cycle"]))
    else:
        for heading, words in (("From the set", answer["given"]), ("Never defined", answer["undefined"])):
            if words:
                show(f"{heading}: {harmless(', '.join(words))}")
        for headword, words in answer["definitions"].items():
            show(harmless(f"{headword} = {', '.join(words)}"))
    return CYCLE_SURVIVES if answer["cycle"] else 0
