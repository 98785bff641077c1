"""The words of a definition, and the headwords that they can stand for."""

import re
import unicodedata
from collections.abc import Collection, Iterable

from actors._text.letters import lowered

_MARKS = (
    "\u0300-\u036f\u0591-\u05bd\u064b-\u065f\u0900-\u0963\u0966-\u0dff\u0e31-\u0e4e"  # vowel signs, accents
)
_LETTERS = rf"[^\W_]+(?:[{_MARKS}]+[^\W_]*)*"
_WORD = re.compile(rf"{_LETTERS}(?:['-]{_LETTERS})*")
_MARKUP = re.compile(r"</?[a-z][a-z\d]*(?: [^<>]*=[^<>]*| ?/)?>|&#?\w{2,8};", re.IGNORECASE)
_LABEL = r"(?:[A-Za-z]|adv|fr|imp|obs|pers|pl|pr|pres|sing|vb)\."
_ABBREVIATION = re.compile(
    rf"(?<![\w'-])(?:{_LABEL}(?:[ ,&]{{0,3}}{_LABEL})+"  # imp. & p. p.
    r"|\w{1,5}\.(?= of )"  # pl. of Mouse
    r"|(?<=, )[a-z]\."  # See Give, v.
    r"|[A-Z]\.(?= [a-z]))"  # P. vulgaris
)
_ABBREVIATED = re.compile(r"\.[ ,&]{0,3}\w|, [a-z]\.")  # a quicker test, which most definitions fail
_LOWER_CASE_SHARE = 0.25  # of the headwords; with fewer, a capital is just how a headword begins


def normal(text: str) -> str:
    return text if text.isascii() else unicodedata.normalize("NFC", text).replace("’", "'")


def folded(text: str) -> str:
    return text.lower() if text.isascii() else normal(lowered(text))


def words(senses: Iterable[str]) -> list[str]:
    whole = (_ABBREVIATION.sub(" ", sense) if _ABBREVIATED.search(sense) else sense for sense in senses)
    return _WORD.findall(_MARKUP.sub(" ", normal(" ".join(whole))))


class Headwords:
    """A headword is a common word, which is the same in any case; or a *name*, which needs its capitals.

    Unless capitals are `exact`, a definition may begin with one, so `Cat` is no name where there is `cat`.
    """

    def __init__(self, spellings: Collection[str], exact: bool) -> None:
        lower, upper = sum(map(str.islower, spellings)), sum(map(str.isupper, spellings))
        capitals_tell = lower >= _LOWER_CASE_SHARE * sum(word != word.swapcase() for word in spellings)

        def is_name(word: str) -> bool:
            if exact or word == word.lower():
                return word != word.lower()
            if word.isupper() and len(word) > 1:
                return capitals_tell or 2 * upper <= len(spellings)
            return capitals_tell and lowered(word) not in spellings

        self._names = {normal(word): word for word in spellings if is_name(word)}
        self._common: dict[str, str] = {}
        for word in spellings:
            if normal(word) not in self._names and (folded(word) not in self._common or word.islower()):
                self._common[folded(word)] = word

    def find(self, word: str) -> str | None:
        """The headword that is written so. A common word keeps its first spelling, or that in lower case."""
        word = normal(word)
        found = self._names.get(word) or self._common.get(folded(word))
        return found or (self._names.get(word.title()) if word.isupper() else None)
