"""Generated SQL dumps of the shape of English Wikipedia's, or of a fraction of it. No title or link is real.

Page `p` has the id `p + p // 4 + 1`, and link target `p` names it; targets past the last page are red links.
Of every 128 pages, the first 14 are articles, the next 23 redirects, and the rest in other namespaces.
"""

import json
from pathlib import Path

import numba
import numpy as np
from isal import igzip

PAGES, TARGETS = 64_000_000, 100_000_000
BLOCK, ARTICLES, TITLES = 128, 14, 37
ARTICLE_LINKS, OTHER_LINKS = 122, 17  # from one page, on average: 1.6 billion rows in all
PAGE, REDIRECT, LINKTARGET, PAGELINKS = range(4)

_COLUMNS = {
    "page": "page_id page_namespace page_title page_is_redirect page_is_new page_random page_touched "
    "page_links_updated page_latest page_len page_content_model page_lang",
    "redirect": "rd_from rd_namespace rd_title rd_interwiki rd_fragment",
    "linktarget": "lt_id lt_namespace lt_title",
    "pagelinks": "pl_from pl_from_namespace pl_target_id",
}
_STATEMENT = 1 << 20
_CONSONANTS, _VOWELS = np.frombuffer(b"bcdfghklmnprstvz", np.uint8), np.frombuffer(b"aeio", np.uint8)
_QUOTE, _COMMA, _OPEN, _CLOSE, _UNDERSCORE = b"',()_"


def generate(folder: Path, divisor: int) -> dict[str, int]:
    """Write the four dumps, unless they are there. Returns what an import must find."""
    facts = folder / ".facts.json"
    if not facts.exists():
        folder.mkdir(parents=True, exist_ok=True)
        pages, targets = PAGES // divisor // BLOCK * BLOCK, TARGETS // divisor
        counts = np.zeros(2, np.int64)
        last_source = np.full(pages // BLOCK * ARTICLES, -1, np.int32)
        out = np.empty(2 * _STATEMENT, np.uint8)
        for table, (name, columns) in enumerate(_COLUMNS.items()):
            with igzip.open(folder / f"generatedwiki-20260101-{name}.sql.gz", "wb", compresslevel=2) as file:
                declared = ",\n".join(f"  `{column}` blob" for column in columns.split())
                file.write(b"-- MariaDB dump (generated)\n-- Host: none    Database: generatedwiki\n")
                file.write(f"CREATE TABLE `{name}` (\n{declared}\n);\n".encode())
                row = 0
                while row < (targets if table == LINKTARGET else pages):
                    row, used = _statement(table, row, pages, targets, out, counts, last_source)
                    if used:
                        file.write(f"INSERT INTO `{name}` VALUES ".encode() + out[: used - 1].tobytes())
                        file.write(b";\n")
                file.write(b"-- Dump completed on 2026-01-01 12:00:00\n")
        found = {"vertices": len(last_source), "link_rows": int(counts[0]), "edges": int(counts[1])}
        facts.write_text(json.dumps(found))
    return json.loads(facts.read_text())


@numba.njit
def _statement(table, page, pages, targets, out, counts, last_source):
    """The rows of one INSERT, from `page` on."""
    at = 0
    while at < _STATEMENT and page < (targets if table == LINKTARGET else pages):
        is_redirect = ARTICLES <= page % BLOCK < TITLES
        if table == PAGELINKS:
            at = _links(out, at, page, pages, targets, counts, last_source)
        elif table != REDIRECT or is_redirect:
            named = _redirected(page, pages) if table == REDIRECT else page
            out[at] = _OPEN
            at = _number(out, at + 1, page + 1 if table == LINKTARGET else page + page // 4 + 1)
            at = _title(out, _number(out, at, _namespace(named, pages)), named)
            if table == PAGE:
                bits = _mixed(page)
                at = _text(out, _number(out, _number(out, at, is_redirect), bits & 1), b"0.")
                at = _number(out, at, bits % 10**12)
                for shift in (8, 16):
                    at = _number(out, _text(out, at, b"'2025"), 10**9 + (bits >> shift) % 10**8)
                    at = _text(out, at - 1, b"',")
                at = _number(out, _number(out, at, (bits >> 20) % 1_300_000_000), (bits >> 40) % 20_000)
                at = _text(out, at, b"'wikitext',NULL,")
            elif table == REDIRECT:
                at = _text(out, at, b"'','',")
            at = _text(out, at - 1, b"),")
        page += 1
    return page, at


@numba.njit
def _links(out, at, page, pages, targets, counts, last_source):
    """Ascending targets, the early pages most often, as in the order of the table's primary key."""
    is_article, namespace = page % BLOCK < ARTICLES, _namespace(page, pages)
    mean = ARTICLE_LINKS if is_article else OTHER_LINKS if namespace else 0
    count = max(1, int(mean * np.log(1 - _uniform(page)) ** 2 / 2))
    out[at] = _OPEN
    start, length, previous = at, _number(out, _number(out, at + 1, page + page // 4 + 1), namespace) - at, -1
    for link in range(count):
        seed = (page << 16) + link + (1 << 50)
        target = int(((link + _uniform(seed)) / count) ** 3 * targets)
        if not mean:
            target = _redirected(page, pages)
        elif is_article and target < pages:
            bits = _mixed(-seed)
            place = (bits >> 8) % ARTICLES if bits % 8 else ARTICLES + (bits >> 8) % (TITLES - ARTICLES)
            target += place - target % BLOCK
        if target <= previous:
            continue
        previous = target
        for i in range(length):
            out[at + i] = out[start + i]
        at = _number(out, at + length, target + 1)
        out[at - 1], out[at] = _CLOSE, _COMMA
        at += 1
        counts[0] += 1
        if is_article and target < pages:
            article = target if target % BLOCK < ARTICLES else _redirected(target, pages)
            vertex = article // BLOCK * ARTICLES + article % BLOCK
            counts[1] += last_source[vertex] != page
            last_source[vertex] = page
    return at


@numba.njit
def _namespace(page, pages):
    return 0 if page % BLOCK < (TITLES if page < pages else 96) else 1 + page % 14


@numba.njit
def _redirected(page, pages):
    return int(_uniform(-page) ** 2 * pages) // BLOCK * BLOCK + page % ARTICLES


@numba.njit
def _title(out, at, page):
    """Two or three words. The last spells the page's number, so that titles differ."""
    bits = _mixed(page + (1 << 40))
    out[at] = _QUOTE
    at += 1
    for word in range(1 + (bits & 1)):
        at = _word(out, at, _mixed(int(_uniform(bits + word) ** 4 * 200_000)) % 64 ** (2 + (bits >> 1 & 1)))
        if (bits >> 4) % 32 == word:
            at = _text(out, at, b"\xc3\xa9")
        elif (bits >> 12) % 100 == word:
            at = _text(out, at, b"\\'s")
        out[at] = _UNDERSCORE
        at += 1
    return _text(out, _word(out, at, page), b"',")


@numba.njit
def _word(out, at, number):
    first = at
    while at == first or number:
        out[at], out[at + 1] = _CONSONANTS[number & 15], _VOWELS[number >> 4 & 3]
        at, number = at + 2, number >> 6
    out[first] -= 32
    return at


@numba.njit(inline="always")
def _text(out, at, text):
    for i in range(len(text)):
        out[at + i] = text[i]
    return at + len(text)


@numba.njit
def _number(out, at, number):
    """With a comma after it."""
    left, end, power = np.uint64(number), at + 1, 10
    while power <= number:
        end, power = end + 1, power * 10
    for place in range(end - 1, at - 1, -1):
        out[place] = np.uint64(48) + left % np.uint64(10)
        left //= np.uint64(10)
    out[end] = _COMMA
    return end + 1


@numba.njit
def _mixed(seed):
    """62 bits that look random."""
    bits = np.uint64(seed + 1)
    for _ in range(3):
        bits = (bits ^ bits >> np.uint64(31)) * np.uint64(0x9E3779B97F4A7C15)
    return np.int64((bits ^ bits >> np.uint64(29)) >> np.uint64(2))


@numba.njit
def _uniform(seed):
    return (_mixed(seed) >> 10) / 2**52
