"""The text of each clause, from the user's own copy of the SRS. The project holds none of it."""

import re
from bisect import bisect_left
from collections.abc import Iterable, Iterator
from contextlib import closing
from pathlib import Path

import pypdfium2

from etcs_model.errors import InputError
from etcs_trace.index import srs

VERSION = "3.3.0"
MAX_PAGES = 1000

_COVER = re.compile(r"REF\s*:\s*SUBSET-026-(\d)\s+ISSUE\s*:\s*(\S+)", re.IGNORECASE)
_PAGE_HEADER = re.compile(r"\A.{0,300}?Page \d+\s*/\s*\d+", re.DOTALL)
_NUMBERED = re.compile(r"\s*(A\.? ?3|\d)((?:\.\d+)+)\.?\s*(.*)")
_REFERENCE = re.compile(r"[,;)]|[a-z]\)|(and|or|to|for|of|in|is|are|shall|appl\w+)\b")
_WRAPPED = re.compile(r"(?<=[^\n]{55}[^.:\n])\n(?![a-z]\)|[-•])")
_SYMBOL_FONT = str.maketrans({"\uf0b7": "•", "\uf0a7": "•", "\uf0d8": "•", "\uf0a3": "≤", "\uf0b3": "≥"})
_OTHER_SYMBOLS = re.compile(r"[\ue000-\uf8ff] ?")
_GARBLED = "[Formulas and symbols are not legible here: see the PDF.]"


def _chapter(path: Path) -> tuple[str, list[str]] | None:
    """The number and the lines of a chapter, or None if the PDF is some other document."""
    try:
        with closing(pypdfium2.PdfDocument(path)) as document:
            if len(document) > MAX_PAGES:
                raise InputError(f"has more pages than the limit of {MAX_PAGES}", file=path)
            pages = (page.get_textpage().get_text_range() for page in document)
            cover = _COVER.search(next(pages, ""))
            if cover is None:
                return None
            if cover[2] != VERSION:
                raise InputError(f"is version {cover[2][:20]!r} of the SRS, not {VERSION}", file=path)
            text = "\n".join(_PAGE_HEADER.sub("", page) for page in pages)
    except (pypdfium2.PdfiumError, OSError) as error:
        raise InputError(f"cannot be read as a PDF: {error}", file=path) from error
    return cover[1], [line.strip() for line in text.replace("\ufffe", "-").splitlines() if line.strip()]


def _candidates(chapter: str, lines: list[str]) -> Iterator[tuple[int, str, str]]:
    """The lines that start as a clause would. Some are references, or entries of the history or contents."""
    for number, line in enumerate(lines):
        if (match := _NUMBERED.match(line)) and "...." not in line and not _REFERENCE.match(match[3]):
            clause = ("A.3" if match[1].startswith("A") else match[1]) + match[2]
            if clause in srs() and clause.removeprefix("A.")[0] == chapter:
                yield number, clause, match[3]


def _in_order(candidates: list[tuple[int, str, str]]) -> list[tuple[int, str, str]]:
    """The longest sequence of them that follows the index. Of two lines with one ID, the later is taken."""
    rank = {clause: place for place, clause in enumerate(srs())}
    tails: list[int] = []
    ends: list[int] = []
    before: list[int] = []
    for place, (_, clause, _) in enumerate(candidates):
        length = bisect_left(tails, rank[clause])
        before.append(ends[length - 1] if length else -1)
        tails[length : length + 1], ends[length : length + 1] = [rank[clause]], [place]
    chosen = []
    place = ends[-1] if ends else -1
    while place >= 0:
        chosen.append(candidates[place])
        place = before[place]
    return chosen[::-1]


def _legible(text: str) -> str:
    """Without the page's line breaks. A formula is drawn in loose signs, so the reader is warned of it."""
    text, lost = _OTHER_SYMBOLS.subn("", _WRAPPED.sub(" ", text.translate(_SYMBOL_FONT)))
    return f"{text.strip()}\n{_GARBLED}" if lost else text.strip()


def _clauses(chapter: str, lines: list[str]) -> Iterator[tuple[str, str]]:
    starts = _in_order(list(_candidates(chapter, lines)))
    ends = [*(number for number, _, _ in starts[1:]), len(lines)]
    for (start, clause, opening), end in zip(starts, ends, strict=False):
        yield clause, _legible("\n".join([opening, *lines[start + 1 : end]]))


def read_srs(paths: Iterable[str | Path]) -> dict[str, str]:
    """Each clause's text, from PDFs of chapters and from folders of them. File names do not matter."""
    texts: dict[str, str] = {}
    for path in map(Path, paths):
        if not path.exists():
            raise InputError("does not exist", file=path)
        files = sorted(f for f in path.rglob("*") if f.suffix.lower() == ".pdf") if path.is_dir() else [path]
        chapters = [chapter for file in files if (chapter := _chapter(file))]
        if not chapters:
            raise InputError(f"holds no PDF chapter of SUBSET-026 v{VERSION}", file=path)
        for chapter in chapters:
            texts.update(_clauses(*chapter))
    return texts
