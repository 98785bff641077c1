"""Letter case, which word lists and dictionaries set aside."""

import unicodedata


def lowered(text: str, is_turkish: bool = False) -> str:
    """In composed form. Python would make two characters of `İ`, and Turkish pairs `I` with a dotless i."""
    text = unicodedata.normalize("NFC", text).replace("İ", "i")
    return unicodedata.normalize("NFC", (text.replace("I", "ı") if is_turkish else text).lower())


def looks_turkish(text: str) -> bool:
    """A few borrowed names do not make it so."""
    return 10 * (text.count("ı") + text.count("İ")) > text.count("i") + text.count("I")
