"""The graph of a dictionary: an edge from each word of a definition to its headword."""

import re
import unicodedata
from array import array
from collections.abc import Callable, Iterable, Mapping, Sequence
from functools import cache

import numpy as np

from actors._errors import InputError
from actors._graphs.parsed import Parsed, check_size
from actors._readers.common.documents import pack_checked
from actors._report import reporter
from actors._text.decoding import Notify
from actors._text.letters import lowered
from actors._text.options import ReadOptions
from actors._text.sets import read_set
from actors._text.sources import stop_word_file
from actors._wording import option

_MARKS = (
    "\u0300-\u036f\u0591-\u05bd\u064b-\u065f\u0900-\u0963\u0966-\u0dff\u0e31-\u0e4e"  # vowel signs, accents
)
_LETTERS = rf"[^\W_]+(?:[{_MARKS}]+[^\W_]*)*"
_WORD = re.compile(rf"{_LETTERS}(?:['-]{_LETTERS})*")
_MARKUP = re.compile(r"</?[a-z][a-z\d]*(?: [^<>]*=[^<>]*| ?/)?>|&#?\w{2,8};")
_EXAMPLES = 5
_PROGRESS_EVERY = 20_000


class Lexicon:
    """Entries come as lists of words, which are kept as they are, or as prose, in which case is ignored."""

    def __init__(self, source: object, options: ReadOptions) -> None:
        self._source = source
        self._stop_words = _stop_words(options)
        self._lemma = _lemmatizer(options.lemmas)
        self._lists: dict[str, Sequence[str]] = {}
        self._prose: dict[str, list[str]] = {}  # by folded headword
        self._spellings: dict[str, str] = {}
        self._replaced = 0

    @property
    def has_lists(self) -> bool:
        return bool(self._lists)

    def add_lists(self, entries: Mapping[str, Sequence[str]]) -> None:
        """As in one JSON object, a later entry replaces an earlier one."""
        self._replaced += len((entries.keys() & self._lists.keys()) - {""})
        self._lists.update(entries)
        self._lists.pop("", None)

    def add_prose(self, headword: str, definition: str) -> None:
        """The senses of a headword add up. It keeps its first spelling, unless one is in lower case."""
        headword = unicodedata.normalize("NFC", " ".join(headword.split()))
        if key := _folded(headword):
            self._prose.setdefault(key, []).append(definition)
            if key not in self._spellings or headword == key:
                self._spellings[key] = headword

    def graph(self, note: Notify) -> Parsed:
        headwords = dict.fromkeys([*self._lists, *self._spellings.values()])
        if not headwords:
            raise InputError(f"{self._source}: the dictionary has no entries")
        vertices = {headword: number for number, headword in enumerate(headwords)}

        @cache
        def listed(word: str) -> list[int]:
            if not word or _folded(word) in self._stop_words:
                return []
            return [vertices.setdefault(word if word in headwords else self._lemma(word), len(vertices))]

        @cache
        def written(word: str) -> list[int]:
            return [vertices.setdefault(name, len(vertices)) for name in self._names_for(word)]

        sources, counts = array("I"), array("I")
        for number, headword in enumerate(headwords):
            used = {vertex for word in self._lists.get(headword, ()) for vertex in listed(word)}
            if self._prose and self._spellings.get(key := _folded(headword)) == headword:
                used.update(vertex for word in _words(self._prose[key]) for vertex in written(word))
            used.discard(number)
            sources.extend(used)
            counts.append(len(used))
            if number % _PROGRESS_EVERY == _PROGRESS_EVERY - 1:
                reporter().progress("Linking definitions", number, len(headwords))

        check_size(self._source, len(vertices), len(sources))
        parsed = Parsed(
            pack_checked(vertices, self._source),
            np.array(sources, np.uint32),
            np.repeat(np.arange(len(headwords), dtype=np.uint32), np.asarray(counts)),
            kind="dictionary",
            undefined=np.arange(len(headwords), len(vertices), dtype=np.uint32),
        )
        if self._replaced:
            note(f"Headwords with an entry in several files keep the last one: {self._replaced:,}.")
        if len(parsed.undefined):
            parsed.notes.append(_undefined_note(parsed, list(vertices)))
        return parsed

    def _names_for(self, word: str) -> list[str]:
        """The vertices that a word of prose stands for. A headword always stands for itself."""
        if word in self._stop_words:
            return []
        if word in self._spellings:
            return [self._spellings[word]]
        if "-" in word:
            return [name for part in word.split("-") for name in self._names_for(part)]
        if word.endswith("'s"):
            return self._names_for(word[:-2])
        lemma = _folded(self._lemma(word))
        if lemma in self._stop_words or word[0].isdigit():
            return []
        return [self._spellings.get(lemma, lemma)]


def _folded(text: str) -> str:
    return text.lower() if text.isascii() else lowered(text).replace("’", "'")


def _words(senses: Iterable[str]) -> list[str]:
    return _WORD.findall(_MARKUP.sub(" ", _folded(" ".join(senses))))


def _undefined_note(parsed: Parsed, names: list[str]) -> str:
    uses = np.bincount(parsed.sources, minlength=len(names))[parsed.undefined]
    common = parsed.undefined[np.argsort(-uses, kind="stable")[:_EXAMPLES]]
    shown = ", ".join(names[vertex] for vertex in common)
    if len(parsed.undefined) == 1:
        return f"1 word is used but never defined: {shown}."
    most = ", most often" if len(parsed.undefined) > _EXAMPLES else ":"
    return f"{len(parsed.undefined):,} words are used but never defined{most} {shown}."


def _stop_words(options: ReadOptions) -> frozenset[str]:
    if not options.stop_words:
        return frozenset()
    if path := stop_word_file(options):
        if not path.exists():
            raise InputError(
                f"{option(stop_words=path)}: give a two-letter language code, such as en, or a file"
            )
        return frozenset(map(_folded, read_set(path, ReadOptions())))

    import stopwordsiso

    if not stopwordsiso.has_lang(options.stop_words):
        known = ", ".join(sorted(stopwordsiso.langs()))
        raise InputError(f"{option(stop_words=options.stop_words)}: give a file, or one of {known}")
    return frozenset(map(_folded, stopwordsiso.stopwords(options.stop_words)))


def _lemmatizer(language: str | None) -> Callable[[str], str]:
    if not language:
        return str

    import simplemma

    code = language.lower()
    try:
        simplemma.lemmatize("a", lang=code)
    except ValueError:
        raise InputError(
            f"{option(lemmas=language)}: no such language; give a code such as en, fr or de"
        ) from None
    return lambda word: simplemma.lemmatize(word, lang=code) or word
