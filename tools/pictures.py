"""Rebuild the manual's pictures and the finished examples.

python -m tools.pictures

It needs LibreOffice, Poppler's pdftoppm and the extra `test`, with the fonts Carlito (or Calibri)
and Noto Sans CJK.
"""

import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

import pdfplumber
from PIL import Image, ImageChops, ImageOps

import xlram
from tools.tutorial import PAGES, correct_the_mistake, type_in
from xlram.analyses import GLOSSARY
from xlram.saving import template_workbook
from xlram.templates import TEMPLATES

ROOT = Path(__file__).parents[1]
PICTURES, EXAMPLES = ROOT / "docs" / "pictures", ROOT / "examples"
DOTS_AN_INCH = 110
MARGIN = 16
FOOTER_SHARE = 0.06  # of a page's height
COLORS = 64


def run(*command: object) -> None:
    subprocess.run(list(map(str, command)), check=True, stdout=subprocess.DEVNULL)


def write_results(folder: Path) -> None:
    """A result workbook for each picture, under that picture's name."""
    inputs = folder / "inputs"
    inputs.mkdir()
    for name, template in TEMPLATES.items():
        (inputs / f"{name}.xlsx").write_bytes(template_workbook(template, GLOSSARY, True, "en"))
    for language, page in PAGES.items():
        path = inputs / f"tutorial-{language}.xlsx"
        path.write_bytes(template_workbook(TEMPLATES["depot-interval"], GLOSSARY, False, language))
        type_in(page, path)
        correct_the_mistake(path)
    for path in inputs.iterdir():
        results = xlram.run(path)
        results.save(folder / path.name)
        if path.stem == "depot-interval":
            results.save(folder / "depot-interval.docx")
    model = EXAMPLES / "own-model"
    run(
        *(sys.executable, "-m", "xlram", "run", model / "model.xlsx", "--keep-sheets"),
        *("--map", model / "map.csv", "-o", folder / "joined.xlsx"),
    )


def page_picture(pdf: Path, words: str = "") -> Image.Image:
    """The first page that holds `words`, without its footer and margins."""
    with pdfplumber.open(pdf) as file:
        number = next(page.page_number for page in file.pages if words in page.extract_text())
    stem = pdf.with_name(f"{pdf.stem}-{number}")
    run("pdftoppm", "-r", DOTS_AN_INCH, "-f", number, "-l", number, "-singlefile", pdf, stem)
    page = Image.open(stem.with_suffix(".ppm"))
    page = page.crop((0, 0, page.width, round(page.height * (1 - FOOTER_SHARE))))
    return ImageOps.expand(page.crop(ImageChops.invert(page).getbbox()), MARGIN, "white")


def side_by_side(*pictures: Image.Image) -> Image.Image:
    framed = [ImageOps.expand(each, 1, "gray") for each in pictures]
    width = sum(each.width + MARGIN for each in framed) - MARGIN
    whole, left = Image.new("RGB", (width, max(each.height for each in framed)), "white"), 0
    for each in framed:
        whole.paste(each, (left, 0))
        left += each.width + MARGIN
    return whole


def main() -> None:
    if missing := [each for each in ("soffice", "pdftoppm") if not shutil.which(each)]:
        sys.exit(f"Install LibreOffice and Poppler. Not found: {', '.join(missing)}.")
    PICTURES.mkdir(exist_ok=True)
    with tempfile.TemporaryDirectory() as temporary:
        folder = Path(temporary)
        write_results(folder)
        shutil.copy(folder / "depot-interval.xlsx", EXAMPLES / "depot-interval.result.xlsx")
        shutil.copy(folder / "depot-interval.docx", EXAMPLES)
        run(
            *("soffice", f"-env:UserInstallation={(folder / 'office').as_uri()}", "--headless"),
            *("--convert-to", "pdf", "--outdir", folder, *folder.glob("*.xlsx")),
        )
        for pdf in folder.glob("*.pdf"):
            if pdf.stem == "joined":
                sheets = ("Assumptions", "Recommended interval")
                picture = side_by_side(*(page_picture(pdf, words) for words in sheets))
            else:
                picture = page_picture(pdf)
            few_colors = picture.quantize(COLORS, Image.Quantize.FASTOCTREE)
            few_colors.save(PICTURES / f"{pdf.stem}.png", optimize=True)


if __name__ == "__main__":
    main()
