"""Names that differ only in ways that cannot be seen. They stay apart, so the user must be told."""

import unicodedata

from actors._text.packed import TERMINATOR_BYTE, unpack

_NO_BREAK_SPACE = "\xa0"


def lookalike_note(packed: bytes) -> str | None:
    lines = b"\n" + packed.replace(TERMINATOR_BYTE, b"\n")
    if b" " not in lines or not (b" \n" in lines or b"\n " in lines):
        text = lines.decode()
        if _NO_BREAK_SPACE not in text and unicodedata.is_normalized("NFC", text):
            return None
    first_spelling: dict[str, str] = {}
    for name in unpack(packed):
        seen = unicodedata.normalize("NFC", name).replace(_NO_BREAK_SPACE, " ").strip()
        if (other := first_spelling.setdefault(seen, name)) != name:
            return (
                f"{other!a} and {name!a} look alike but are two vertices: "
                "they differ in spaces or in Unicode form."
            )
    return None
