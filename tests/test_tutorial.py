"""Following the tutorial, in either language, gives the messages and figures that it quotes."""

import re
import shlex
from pathlib import Path

import docx
import pytest

from tests.support.command import xlram
from tests.support.workbooks import Workbook
from tools.tutorial import CORRECTION, PAGES, correct_the_mistake, type_in

FIGURES_IN_PROSE = {
    "en": ["8.00 years", "7.00 years", "60.3 billion KRW", "19.6 billion KRW"],
    "ko": ["8.00년", "7.00년", "602.9억 원", "196.5억 원"],
}


def npv(interval):
    """The method page's equations, year by year, on the tutorial's values."""
    repairs = 200 * (4 * 50_000 * 1.1 + 1e6) + 30 * (20 * 70_000 * 1.1 + 1e7)
    total = 0
    for year in range(24):
        age = year % interval
        overhaul = 1.5e9 if age == interval - 1 and year < 23 else 0
        total += (2.3e9 + repairs * 1.1**age * 1.03 * 1.01 + overhaul) * (1.02 / 1.045) ** year
    return total


@pytest.mark.parametrize("language", PAGES)
def test_the_tutorial_from_template_to_report(language, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    page = PAGES[language].read_text(encoding="utf-8")
    new, check, run, report = map(shlex.split, re.findall("```console\nxlram (.*)", page))
    problem, *checked, verdict, edited = re.findall("```text\n(.*?)\n```", page, re.S)
    study = Path(new[-1])

    xlram(*new)
    type_in(PAGES[language], study)
    assert problem in xlram(*check).stderr
    assert f"`{CORRECTION}`" in page
    correct_the_mistake(study)
    said = xlram(*check)
    assert said.exit_code == 0 and all(line in said.stdout for line in checked)

    assert xlram(*run).stdout.startswith(verdict)
    xlram(*report)
    assert any(verdict in each.text for each in docx.Document(report[-1]).paragraphs)

    result = Workbook(study.with_suffix(".result.xlsx"))
    summary, inputs = result.book.sheetnames[:2]
    for figure in FIGURES_IN_PROSE[language]:
        assert figure in page and figure in result.text(summary)
    costs = {row["interval_years"]: row["npv"] for row in result["cost_totals"]}
    assert costs == pytest.approx({0: npv(24), **{years: npv(years) for years in (4, 6, 8, 12)}})
    assert costs[8] < 1.01 * costs[6]

    result.type_in(result.book[inputs]["B14"], 0.87)
    assert edited in result.text(summary)
