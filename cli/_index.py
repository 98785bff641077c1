"""`actors index`."""

from typing import Annotated

import typer

from actors._api import index
from actors._client.blocking import complete
from actors._errors import InputError
from actors._questions.index import IndexAnswer
from actors._wording import in_shell

from ._options import Json, Target, with_target
from ._terminal import show, show_json

_METHODS = {"hierarchy": "a contraction hierarchy", "hubs": "hub lists"}
_Budget = Annotated[
    str | None,
    typer.Option(metavar="SIZE", help=f"The most that it may take. Default: {index.DEFAULT_BUDGET}."),
]


@with_target
def index_command(
    target: Target,
    budget: _Budget = None,
    remove: Annotated[bool, typer.Option("--remove", help="Remove the graph's index.")] = False,
    as_json: Json = False,
) -> None:
    """Build an index that makes paths in a deep graph quicker to find.

    Example: actors index -g roads --budget 500MB
    """
    if remove and budget is not None:
        raise InputError("--remove builds nothing, so it takes no --budget")
    if remove:
        freed = complete(index.removed(target.opened()))
        fields = {
            "built": False,
            "bytes": 0,
            "reason": "it was removed" if freed else "there is none to remove",
        }
        text = f"Removed the index of {_size(freed)}." if freed else "There is no index to remove."
    else:
        answer = complete(index.built(target.opened(), budget))
        fields, text = answer.as_json(), _described(answer)
    if as_json:
        show_json(fields)
    else:
        show(text)


def _described(answer: IndexAnswer) -> str:
    if not answer.size:
        return f"No index was built: {in_shell(answer.reason)}."
    if not answer.seconds:
        return f"The graph has an index already: {_METHODS[answer.method]} of {_size(answer.size)}."
    return (
        f"Built an index in {answer.seconds:,.1f} s: {_METHODS[answer.method]} of {_size(answer.size)}. "
        f"On a sample, a path takes {answer.lookup_seconds * 1e6:,.1f} µs with it, "
        f"and {answer.search_seconds * 1e6:,.1f} µs without."
    )


def _size(size: int) -> str:
    return f"{size / 1e6:,.1f} MB" if size >= 100_000 else f"{size:,} bytes"
