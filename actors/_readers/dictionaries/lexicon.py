"""The graph of a dictionary: an edge from each word of a definition to its headword."""

import unicodedata
from array import array
from collections.abc import Callable, Mapping, Sequence
from functools import cache

import numpy as np

from actors._errors import InputError
from actors._graphs.parsed import Parsed, check_size
from actors._readers.common.documents import pack_checked
from actors._readers.dictionaries.prose import Headwords, folded, words
from actors._report import reporter
from actors._text.decoding import Notify
from actors._text.options import ReadOptions
from actors._text.sets import read_set
from actors._text.sources import stop_word_file
from actors._wording import option

_EXAMPLES = 5
_PROGRESS_EVERY = 20_000


class Lexicon:
    """Entries come as lists of words, which are kept as they are, or as prose."""

    def __init__(self, source: object, options: ReadOptions, exact_capitals: bool = False) -> None:
        self._source, self._exact_capitals = source, exact_capitals
        self._stop_words = _stop_words(options)
        self._lemma = _lemmatizer(options.lemmas)
        self._lists: dict[str, Sequence[str]] = {}
        self._prose: dict[str, list[str]] = {}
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
        """The senses of a headword add up."""
        if headword := unicodedata.normalize("NFC", " ".join(headword.split())):
            self._prose.setdefault(headword, []).append(definition)

    def graph(self, note: Notify) -> Parsed:
        of_prose = Headwords(self._prose, self._exact_capitals)
        senses: dict[str, list[str]] = {}
        for spelling, definitions in self._prose.items():
            senses.setdefault(of_prose.find(spelling) or spelling, []).extend(definitions)
        headwords = dict.fromkeys([*self._lists, *senses])
        if not headwords:
            raise InputError(f"{self._source}: the dictionary has no entries")
        vertices = {headword: number for number, headword in enumerate(headwords)}

        @cache
        def listed(word: str) -> list[int]:
            if not word or folded(word) in self._stop_words:
                return []
            return [vertices.setdefault(word if word in headwords else self._lemma(word), len(vertices))]

        @cache
        def written(word: str) -> list[int]:
            return [vertices.setdefault(name, len(vertices)) for name in self._names_for(word, of_prose)]

        sources, counts = array("I"), array("I")
        for number, headword in enumerate(headwords):
            used = {vertex for word in self._lists.get(headword, ()) for vertex in listed(word)}
            if headword in senses:
                used.update(vertex for word in words(senses[headword]) for vertex in written(word))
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

    def _names_for(self, word: str, headwords: Headwords) -> list[str]:
        """The vertices that a word of prose stands for. A headword always stands for itself."""
        if folded(word) in self._stop_words:
            return []
        if headword := headwords.find(word):
            return [headword]
        if "-" in word:
            return [name for part in word.split("-") for name in self._names_for(part, headwords)]
        if word.endswith(("'s", "'S")):
            return self._names_for(word[:-2], headwords)
        lemma = folded(self._lemma(folded(word)))
        if lemma in self._stop_words or word[0].isdigit():
            return []
        as_name = None if word.islower() else headwords.find(self._lemma(word))
        return [as_name or headwords.find(lemma) or lemma]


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
        return frozenset(map(folded, read_set(path, ReadOptions())))

    import stopwordsiso

    if not stopwordsiso.has_lang(options.stop_words):
        known = ", ".join(sorted(stopwordsiso.langs()))
        raise InputError(f"{option(stop_words=options.stop_words)}: give a file, or one of {known}")
    return frozenset(map(folded, stopwordsiso.stopwords(options.stop_words)))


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
