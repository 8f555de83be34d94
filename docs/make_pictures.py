"""Render two pages from the demo, and photograph the app: python -m docs.make_pictures"""

import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

import pypdfium2
from PIL import ImageOps

from autograder.base.resources import BANK
from tests.support.instructor import browsing
from tests.support.web import launched

_DPI = 100


def opened(path: Path) -> pypdfium2.PdfDocument:
    return pypdfium2.PdfDocument(path.read_bytes())


def save(page: pypdfium2.PdfPage, path: Path) -> None:
    picture = page.render(scale=_DPI / 72, grayscale=True).to_pil()
    ImageOps.expand(picture, border=1, fill="gray").save(path, optimize=True)


def photograph(demo: Path, pictures: Path) -> None:
    shutil.copy(BANK / "warren-bridge.toml", demo)
    with launched() as browser, browsing(browser, demo.parent) as page:
        page.set_viewport_size({"width": 1280, "height": 640})
        page.goto("/truss?file=demo/warren-bridge.toml&at=demo")
        page.locator("[data-force]").first.wait_for()
        page.get_by_role("tab", name="Ranges").click()
        page.locator("#health table").wait_for()
        page.mouse.move(0, 0)
        page.screenshot(path=pictures / "app.png")
        page.goto("/mark/reviews?at=demo")
        page.locator(".pages .box").wait_for()
        page.screenshot(path=pictures / "review.png")


def main(demo: Path, pictures: Path) -> None:
    subprocess.run([sys.executable, "-m", "autograder", "demo", "--out", demo], check=True)
    fullest = min(sorted((demo / "handouts").iterdir()), key=lambda path: len(opened(path)))
    handout, solution = opened(fullest), opened(demo / "solutions" / fullest.name)
    pictures.mkdir(exist_ok=True)
    save(handout[0], pictures / "handout.png")
    tabled = next(page for page in solution if "Total" in page.get_textpage().get_text_bounded())
    save(tabled, pictures / "solution.png")
    photograph(demo, pictures)


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        main(Path(scratch) / "demo", Path(__file__).parent / "pictures")
