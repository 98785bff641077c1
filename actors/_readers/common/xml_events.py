"""XML, streamed through expat within limits. Nothing is fetched, and no declared entity is expanded."""

import re
from abc import ABC, abstractmethod
from collections.abc import Callable
from pathlib import Path
from xml.parsers import expat

from actors._errors import InputError
from actors._readers.common.bounds import MAX_NESTING, TOO_DEEP, check_expansion
from actors._readers.signatures import head_of
from actors._text.decoding import Notify, text_blocks
from actors._text.options import ReadOptions
from actors._text.streams import Stream

MAX_TOKEN = 1 << 24  # bytes of one tag, comment or kept text
MAX_DEFAULTS = 1 << 10  # characters of the attributes that a DTD adds to elements

_DECLARED = re.compile(rb"""\s*<\?xml[^>]*encoding=["'](?!utf|UTF)([\w.-]+)["']""")
_OWN_ENTITY = re.compile(rb"&(?!amp;|lt;|gt;|quot;|apos;)\w[\w.-]{0,99};")


class XmlReader(ABC):
    """A subclass is told of each element, by its name without a prefix."""

    def __init__(self, path: Path, root: str) -> None:
        self.path = path
        self.open: list[str] = []  # the elements around the parser
        self._root = root
        self._dtd_size = 0
        self._has_dtd = False
        self._kept: list[str] = []
        self._kept_size = 0
        self._keeper: tuple[int, Callable[[str], object]] | None = None  # its element's depth
        self._parser = expat.ParserCreate("utf-8")
        self._parser.buffer_text = True
        self._parser.StartElementHandler = self._start
        self._parser.EndElementHandler = self._end
        self._parser.CommentHandler = self.comment
        self._parser.StartDoctypeDeclHandler = self._doctype
        self._parser.EntityDeclHandler = self._refuse_entities
        self._parser.AttlistDeclHandler = self._count_defaults

    @abstractmethod
    def start(self, tag: str, parent: str, attributes: dict[str, str]) -> None: ...

    def end(self, tag: str, parent: str) -> None:
        return None

    def comment(self, text: str) -> None:
        return None

    def parse(self, options: ReadOptions, note: Notify) -> None:
        declared = _DECLARED.match(head_of(self.path, options))
        encoding = options.encoding or (declared[1].decode() if declared else None)
        check_expansion(self.path)
        fed = 0
        try:
            for block in text_blocks(Stream(self.path), encoding, note, also_at=b">", longest=MAX_TOKEN):
                block = block if fed else block.lstrip()
                self._parser.Parse(block, False)
                fed += len(block)
                if fed - self._parser.CurrentByteIndex > 2 * MAX_TOKEN:  # Expat may put off as much again.
                    raise self._too_long()
                if self._has_dtd and _OWN_ENTITY.search(block):  # Expat may drop it in silence.
                    self._refuse_entities()
            self._parser.Parse(b"", True)
        except expat.ExpatError as error:
            cause = expat.ErrorString(error.code)
            raise InputError(
                f"{self.path}, line {error.lineno}: the XML is damaged or cut short ({cause})"
            ) from None

    @property
    def line(self) -> int:
        return self._parser.CurrentLineNumber

    def keep_text(self, keeper: Callable[[str], object]) -> None:
        """Give `keeper` the text within the element that has just started, when it ends."""
        if self._keeper is None:
            self._keeper = len(self.open), keeper
            self._parser.CharacterDataHandler = self._keep

    def required(self, attributes: dict[str, str], name: str) -> str:
        if not (value := attributes.get(name)):
            raise self.error(f"the <{self.open[-1]}> has no {name}")
        return value

    def error(self, cause: str, line: int = 0) -> InputError:
        return InputError(f"{self.path}, line {line or self.line}: {cause}")

    def _start(self, tag: str, attributes: dict[str, str]) -> None:
        tag = tag.rpartition(":")[2]
        parent = self.open[-1] if self.open else ""
        self.open.append(tag)
        if len(self.open) > MAX_NESTING:
            raise self.error(TOO_DEEP)
        if not parent and tag != self._root:
            raise self.error(f"this is XML of the kind <{tag[:40]}>, not <{self._root}>")
        self.start(tag, parent, attributes)

    def _end(self, _: str) -> None:
        if self._keeper and self._keeper[0] == len(self.open):
            self._keeper[1]("".join(self._kept).strip())
            self._keeper = self._parser.CharacterDataHandler = None
            self._kept.clear()
            self._kept_size = 0
        tag = self.open.pop()
        self.end(tag, self.open[-1] if self.open else "")

    def _keep(self, text: str) -> None:
        self._kept.append(text)
        self._kept_size += len(text)
        if self._kept_size > MAX_TOKEN:
            raise self._too_long()

    def _too_long(self) -> InputError:
        return self.error(f"a tag, a comment or a value is longer than the limit of {MAX_TOKEN:,} bytes")

    def _doctype(self, name: str, system: str | None, public: str | None, has_subset: bool) -> None:
        self._has_dtd = True

    def _refuse_entities(self, *_: object) -> None:
        raise self.error("the XML has entities of its own, which a graph has no use for")

    def _count_defaults(
        self, element: str, name: str, kind: str, default: str | None, required: bool
    ) -> None:
        self._dtd_size += 0 if default is None else len(name) + len(default)
        if self._dtd_size > MAX_DEFAULTS:
            raise self.error(f"the DTD gives defaults of more than the limit of {MAX_DEFAULTS:,} characters")
