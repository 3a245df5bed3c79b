"""A Sphinx extension that writes the specification as a book, from the live objects.

Add `etcs_trace.book` to `extensions` beside `myst_parser`, and `book/index` to a toctree. The pages are
written to `book/` under the source folder at the start of each build.
"""

from importlib.resources import files
from pathlib import Path
from typing import TYPE_CHECKING

from etcs_trace.book.pages import pages

if TYPE_CHECKING:
    from sphinx.application import Sphinx


def _write(app: "Sphinx") -> None:
    folder, written = Path(app.srcdir) / "book", pages()
    folder.mkdir(exist_ok=True)
    for name, text in written.items():
        path = folder / f"{name}.md"
        if not path.exists() or path.read_text("utf-8") != text:
            path.write_text(text, "utf-8")
    app.config.html_static_path.append(str(files(__name__) / "static"))
    app.config.exclude_patterns += [
        f"book/{old.name}" for old in folder.glob("*.md") if old.stem not in written
    ]


def setup(app: "Sphinx") -> dict[str, bool]:
    """Sphinx's entry point."""
    app.connect("builder-inited", _write)
    app.add_css_file("book.css")
    return {"parallel_read_safe": True}
