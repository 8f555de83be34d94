"""Render the README's two pages from the demo: python docs/make_pictures.py"""

import subprocess
import sys
import tempfile
from pathlib import Path

import pypdfium2
from PIL import ImageOps

_DPI = 100


def opened(path: Path) -> pypdfium2.PdfDocument:
    return pypdfium2.PdfDocument(path.read_bytes())


def save(page: pypdfium2.PdfPage, path: Path) -> None:
    picture = page.render(scale=_DPI / 72, grayscale=True).to_pil()
    ImageOps.expand(picture, border=1, fill="gray").save(path, optimize=True)


def main(demo: Path, pictures: Path) -> None:
    subprocess.run([sys.executable, "-m", "autograder", "demo", "--out", demo], check=True)
    fullest = min(sorted((demo / "handouts").iterdir()), key=lambda path: len(opened(path)))
    handout, solution = opened(fullest), opened(demo / "solutions" / fullest.name)
    pictures.mkdir(exist_ok=True)
    save(handout[0], pictures / "handout.png")
    tabled = next(page for page in solution if "Total" in page.get_textpage().get_text_bounded())
    save(tabled, pictures / "solution.png")


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        main(Path(scratch) / "demo", Path(__file__).parent / "pictures")
