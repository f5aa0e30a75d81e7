"""The manual's commands run as written, and its links lead somewhere."""

import os
import re
import shlex
import shutil
import subprocess
import sys

import pytest

from tests.support.workbooks import ROOT
from tools.windows_zip import anchor
from xlram.cli import xlram
from xlram.templates import TEMPLATES

PAGES = [ROOT / "README.md", *sorted(ROOT.glob("docs/**/*.md"))]


def blocks(page, language):
    return re.findall(rf"^```{language}\n(.*?)^```", page.read_text(encoding="utf-8"), re.M | re.S)


def commands(page):
    lines = "".join(blocks(page, "sh")).replace("\\\n", " ").splitlines()
    # The README's set-up commands install xlram, so .ci/run runs them instead.
    return [line for line in lines if line.strip() and not line.startswith(("#", "python -m venv"))]


def page_name(page):
    return page.relative_to(ROOT).as_posix()


WALKTHROUGH = "adding-an-analysis.md"  # its blocks are files, which test_walkthrough.py runs
RUN = [p for p in PAGES if (commands(p) or blocks(p, "python")) and p.name != WALKTHROUGH]


@pytest.mark.parametrize("page", RUN, ids=page_name)
def test_every_command_and_example_runs(page, tmp_path):
    for folder in ("samples", "templates", "examples"):
        shutil.copytree(
            ROOT / folder, tmp_path / folder, ignore=shutil.ignore_patterns("*.result.xlsx")
        )
    runs = [(["-c", code], 0) for code in blocks(page, "python")]
    for line in commands(page):
        program, *arguments = shlex.split(line, comments=True)
        assert program == "xlram", line
        wanted = re.search(r"# exits (\d)", line)
        runs.append((["-m", "xlram", *arguments], int(wanted[1]) if wanted else 0))
    for arguments, code in runs:
        done = subprocess.run(
            [sys.executable, *arguments],
            cwd=tmp_path,
            env=os.environ | {"PYTHONPATH": str(ROOT)},
            capture_output=True,
        )
        assert done.returncode == code, (arguments, done.stderr.decode(errors="replace"))


@pytest.mark.parametrize("page", PAGES, ids=page_name)
def test_every_link_leads_to_a_file(page):
    targets = re.findall(r'(?:\]\(|src=")([^)#":]+)[)#"]', page.read_text(encoding="utf-8"))
    assert [target for target in targets if not (page.parent / target).exists()] == []


@pytest.mark.parametrize("page", PAGES, ids=page_name)
def test_no_command_stands_in_a_block_that_is_not_run(page):
    assert re.findall(r"^ {4}xlram .*", page.read_text(encoding="utf-8"), re.M) == []


@pytest.mark.parametrize("page", PAGES, ids=page_name)
def test_every_link_to_a_heading_finds_it(page):
    for file, wanted in re.findall(r"\]\(([^)#:]*)#(.*?)\)", page.read_text(encoding="utf-8")):
        text = (page.parent / (file or page.name)).read_text(encoding="utf-8")
        assert wanted in map(anchor, re.findall("^#+ (.*)", text, re.M)), file


def test_the_readme_leads_to_every_page_and_the_gallery_shows_every_template():
    readme, gallery = (
        (ROOT / name).read_text(encoding="utf-8") for name in ("README.md", "docs/gallery.md")
    )
    pages = [page_name(page) for page in PAGES[1:] if page.parent.name != "reference"]
    assert [name for name in pages if f"({name})" not in readme] == []
    assert [name for name in TEMPLATES if f"pictures/{name}.png" not in gallery] == []


def test_every_command_and_option_is_described():
    page = (ROOT / "docs" / "commands.md").read_text(encoding="utf-8")
    shared, *sections = page.split("\n## xlram ")
    described = {section.partition("\n")[0]: shared + section for section in sections}
    for name, command in xlram.commands.items():
        flags = [flag for each in command.params for flag in each.opts if flag.startswith("-")]
        assert command.hidden or [f for f in flags if f"`{f}" not in described[name]] == []
