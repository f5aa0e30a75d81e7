"""The rules for paper, on every sample's workbook and Word report as LibreOffice prints them.

It takes a few minutes, so it runs only with XLRAM_PAPER=1, as in .ci/run.
"""

import os
import re
import shutil
import subprocess

import pytest

import xlram
from xlram.analyses import GLOSSARY
from xlram.saving import template_workbook
from xlram.templates import TEMPLATES
from xlram.words import LANGUAGES

pytestmark = pytest.mark.skipif(
    not (os.environ.get("XLRAM_PAPER") and shutil.which("soffice")),
    reason="needs LibreOffice, and XLRAM_PAPER=1",
)
SMALLER = {"risk_trials": 200, "calibration_arrivals": 40}
NOT_FOR_PAPER = re.compile(
    r"\b[a-z]+_[a-z_0-9]+|TRUE|FALSE|\.\d+000%|###|#N/A|Chart data", re.ASCII
)
MARGIN_POINTS = 54
SAMPLES = [f"{name}-{language}" for name in TEMPLATES for language in LANGUAGES]


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    folder = tmp_path_factory.mktemp("paper")
    for sample in SAMPLES:
        name, _, language = sample.rpartition("-")
        source = folder / "input.xlsx"
        source.write_bytes(template_workbook(TEMPLATES[name], GLOSSARY, True, language))
        study = xlram.load(source)
        study.update({name: small for name, small in SMALLER.items() if name in study})
        results = xlram.run(study)
        results.save(folder / f"book-{sample}.xlsx")
        results.save(folder / f"report-{sample}.docx")
    office = ["soffice", f"-env:UserInstallation={(folder / 'office').as_uri()}", "--headless"]
    for kind in ("book", "report"):
        files = sorted(folder.glob(f"{kind}-*x"))
        subprocess.run([*office, "--convert-to", "pdf", "--outdir", folder, *files], check=True)
    return folder


def faults(page):
    letters = [each for each in page.chars if each["text"].strip()]
    if small := [each["text"] for each in letters if each["upright"] and each["size"] < 7.95]:
        yield f"under 8 points: {''.join(small)[:30]}"
    yield from set(NOT_FOR_PAPER.findall(page.extract_text()))


def filled(page):
    bottoms = [
        each["bottom"] for each in page.chars if each["bottom"] < page.height - MARGIN_POINTS
    ]
    return (max(bottoms, default=0) - MARGIN_POINTS) / (page.height - 2 * MARGIN_POINTS)


@pytest.mark.parametrize("sample", SAMPLES)
def test_a_printed_workbook_is_fit_for_a_reviewer(folder, sample):
    with pytest.importorskip("pdfplumber").open(folder / f"book-{sample}.pdf") as file:
        found = [(page.page_number, fault) for page in file.pages for fault in faults(page)]
        found += [(page.page_number, "half empty") for page in file.pages if filled(page) < 0.5]
        assert found == []
        assert file.pages[1].extract_text().startswith(("Inputs", "입력"))  # one page of Summary


@pytest.mark.parametrize("sample", SAMPLES)
def test_a_word_report_is_short_and_fit_for_a_reviewer(folder, sample):
    with pytest.importorskip("pdfplumber").open(folder / f"report-{sample}.pdf") as file:
        assert [(page.page_number, fault) for page in file.pages for fault in faults(page)] == []
        assert len(file.pages) <= 25
