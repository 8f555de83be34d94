"""Render the README's two pages from the demo: python docs/make_pictures.py"""

import subprocess
import sys
import tempfile
from pathlib import Path

import pypdfium2
from PIL import ImageOps

_DPI = 100


def save(page: pypdfium2.PdfPage, path: Path) -> None:
    picture = page.render(scale=_DPI / 72, grayscale=True).to_pil()
    ImageOps.expand(picture, border=1, fill="gray").save(path, optimize=True)


def main(demo: Path, pictures: Path) -> None:
    subprocess.run([sys.executable, "-m", "autograder", "demo", "--out", demo], check=True)
    handout = pypdfium2.PdfDocument((demo / "handouts" / "101.pdf").read_bytes())
    solution = pypdfium2.PdfDocument((demo / "solutions" / "101.pdf").read_bytes())
    pictures.mkdir(exist_ok=True)
    save(handout[0], pictures / "handout.png")
    tabled = next(page for page in solution if "Total" in page.get_textpage().get_text_bounded())
    save(tabled, pictures / "solution.png")


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        main(Path(scratch) / "demo", Path(__file__).parent / "pictures")
