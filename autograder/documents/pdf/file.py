"""The structure of a PDF file: numbered objects, and the table that says where each one is.

Pages, fonts and fields are already written as PDF text, so a library would only number them.
Importing one and passing everything through its objects made printing noticeably slower.
"""

import hashlib
from itertools import accumulate

# Bytes over 127 in the second line tell programs that the file is not plain text.
_HEADER = b"%PDF-1.4\n%\xe2\xe3\xcf\xd3\n"


class PdfFile:
    """Each method that adds an object gives its number, by which others refer to it."""

    def __init__(self) -> None:
        self._objects: list[bytes] = []

    def reserve(self) -> int:
        """For an object that others must refer to before it can be written."""
        self._objects.append(b"null")
        return len(self._objects)

    def fill(self, number: int, entries: str) -> None:
        self._objects[number - 1] = f"<< {entries} >>".encode("ascii")

    def add(self, entries: str) -> int:
        """A dictionary."""
        self.fill(number := self.reserve(), entries)
        return number

    def add_stream(self, packed: bytes, entries: str = "") -> int:
        """Data that zlib has compressed."""
        about = f"<< /Filter /FlateDecode /Length {len(packed)} {entries} >>".encode("ascii")
        self._objects.append(b"%b\nstream\n%b\nendstream" % (about, packed))
        return len(self._objects)

    def finished(self, catalog: int, information: int) -> bytes:
        objects = [b"%d 0 obj\n%b\nendobj\n" % one for one in enumerate(self._objects, 1)]
        *starts, end = accumulate(map(len, objects), initial=len(_HEADER))
        body, size = b"".join([_HEADER, *objects]), len(objects) + 1
        places = "".join([f"{start:010} 00000 n \n" for start in starts])
        name = hashlib.sha256(body).hexdigest()[:32]
        ending = (
            f"xref\n0 {size}\n0000000000 65535 f \n{places}trailer\n"
            f"<< /Size {size} /Root {catalog} 0 R /Info {information} 0 R "
            f"/ID [<{name}> <{name}>] >>\nstartxref\n{end}\n%%EOF\n"
        )
        return body + ending.encode("ascii")


def references(numbers: list[int]) -> str:
    return f"[{' '.join([f'{number} 0 R' for number in numbers])}]"


def string(text: str) -> str:
    """In hexadecimal, where no character needs escaping."""
    encoded = text.encode("ascii") if text.isascii() else ("\ufeff" + text).encode("utf-16-be")
    return f"<{encoded.hex()}>"
