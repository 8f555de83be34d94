"""A PDF being made, one page after another."""

import zlib
from collections.abc import Mapping
from itertools import chain

from autograder.documents.pdf.embed import Use, embed
from autograder.documents.pdf.file import PdfFile, references, string

_QUICK_PACKING = 2  # Of zlib's nine levels.


class Canvas:
    """Painters add to the `operators` of the present page, and to the `glyphs` that they use.

    `page` is that page's number in the `file`, and `annotations` are those of its form fields.
    """

    def __init__(self, width: float, height: float) -> None:
        self.file = PdfFile()
        self.operators: list[str] = []
        self.annotations: list[int] = []
        self.glyphs: set[frozenset[Use]] = set()
        self._size = f"[0 0 {width} {height}]"
        self._tree, self._fonts = self.file.reserve(), self.file.reserve()
        self._pages: list[int] = []
        self._bookmarks: list[str] = []

    @property
    def page(self) -> int:
        return self._pages[-1]

    def begin_page(self) -> None:
        self._pages.append(self.file.reserve())
        self.operators, self.annotations = [], []

    def end_page(self) -> None:
        drawn = "\n".join([*self.operators, ""]).encode("ascii")
        contents = self.file.add_stream(zlib.compress(drawn, _QUICK_PACKING))
        fields = f" /Annots {references(self.annotations)}" if self.annotations else ""
        self.file.fill(
            self.page,
            f"/Type /Page /Parent {self._tree} 0 R /MediaBox {self._size} "
            f"/Resources << /Font {self._fonts} 0 R >> /Contents {contents} 0 R{fields}",
        )

    def bookmark(self, title: str, top: int) -> None:
        """To this height on the present page."""
        place = f"[{self.page} 0 R /XYZ null {top} null]"
        self._bookmarks.append(f"/Title {string(title)} /Dest {place}")

    def finished(self, about: Mapping[str, str], form: str = "") -> bytes:
        """`about` has the file's Title, Author and so on. `form` is its entry in the catalog."""
        file, pages = self.file, self._pages
        file.fill(self._fonts, embed(chain.from_iterable(self.glyphs), file))
        file.fill(self._tree, f"/Type /Pages /Count {len(pages)} /Kids {references(pages)}")
        catalog = file.add(
            f"/Type /Catalog /Pages {self._tree} 0 R {self._outline()} {form} "
            "/ViewerPreferences << /DisplayDocTitle true >>"
        )
        information = file.add(" ".join(f"/{key} {string(text)}" for key, text in about.items()))
        return file.finished(catalog, information)

    def _outline(self) -> str:
        if not self._bookmarks:
            return ""
        file, root = self.file, self.file.reserve()
        numbers = [file.reserve() for _ in self._bookmarks]
        for number, entries in zip(numbers, self._bookmarks, strict=True):
            before = f" /Prev {number - 1} 0 R" if number > numbers[0] else ""
            after = f" /Next {number + 1} 0 R" if number < numbers[-1] else ""
            file.fill(number, f"{entries} /Parent {root} 0 R{before}{after}")
        ends = f"/First {numbers[0]} 0 R /Last {numbers[-1]} 0 R"
        file.fill(root, f"/Type /Outlines /Count {len(numbers)} {ends}")
        return f"/Outlines {root} 0 R"
