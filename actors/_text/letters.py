"""Letter case and accents, which word lists, dictionaries and loose matches set aside."""

import re
import unicodedata

ACCENTS = re.compile("[\u0300-\u036f]")


def lowered(text: str, is_turkish: bool = False) -> str:
    """In composed form. Python would make two characters of `İ`, and Turkish pairs `I` with a dotless i."""
    text = text.replace("I\u0307", "i").replace("İ", "i")
    if is_turkish:
        text = unicodedata.normalize("NFC", text).replace("I", "ı")
    return unicodedata.normalize("NFC", text.lower())


def looks_turkish(text: str) -> bool:
    """A few borrowed names do not make it so."""
    own = text.count("ı") + text.count("İ")
    return own > 0 and 10 * own > text.count("i") + text.count("I")
