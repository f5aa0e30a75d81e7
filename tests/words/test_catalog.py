"""The Korean catalogs against the code, and the Korean workbooks against the English ones."""

import re
import zipfile
from collections import Counter
from pathlib import Path
from string import Formatter
from xml.etree import ElementTree

import polib
import pytest

import xlram
from tools import catalog
from xlram.analyses import GLOSSARY
from xlram.document.blocks import FAILS, OFF_TABLE, OUT_OF_DATE
from xlram.saving import template_workbook
from xlram.study.fields import Table
from xlram.templates import TEMPLATES
from xlram.words import Wording
from xlram.words.catalog import translations

PACKAGE = Path(xlram.__file__).parent
KOREAN = Wording("ko")
ENGLISH_SENTENCE = re.compile(r"(?<![\w-])(?:[A-Za-z][a-z]* ){3}[a-z]{2,}\b")
CITATION = re.compile(r"[A-Z][a-z]+, [A-Z]\..*\(\d{4}\)\. ")  # of a work in English
FEW_TRIALS = 100


def entries():
    """The context, the English and the Korean of every entry."""
    return [(*key, korean) for key, korean in translations("ko").items()]


def placeholders(text):
    return {part[1:] for part in Formatter().parse(text) if part[1] is not None}


def assert_none(faults):
    faults = [str(fault) for fault in faults]
    assert not faults, "\n".join(faults)


def test_every_text_is_a_literal():
    """But for the one that wraps the labels of declarations, which are found where they stand."""
    texts = [
        (path.name, call)
        for path in PACKAGE.rglob("*.py")
        for name, call in catalog.calls(path)
        if name == "Text" and path.name != "records.py"
    ]
    assert texts
    assert_none(
        (name, call.lineno) for name, call in texts if catalog.literal(call.args[0]) is None
    )


def test_every_text_is_translated_and_every_entry_is_used():
    translated = {key for key, korean in translations("ko").items() if korean.strip()}
    assert_none(translated ^ set(catalog.texts()))


def test_every_label_and_note_is_translated():
    declared = [*GLOSSARY.declared.values()]
    declared += [column for each in declared if isinstance(each, Table) for column in each.columns]
    texts = [text for each in declared for text in (each.label, each.note) if text]
    assert_none(text for text in texts if (text.context, text.english) not in translations("ko"))


def test_the_catalog_is_read_as_a_gettext_library_reads_it():
    assert translations("ko") == catalog.translations("ko")


def test_placeholders_and_number_formats_are_kept():
    assert_none(each for each in entries() if placeholders(each[1]) != placeholders(each[2]))


def test_korean_fits_a_cp949_console():
    """Any label may be quoted in a message, so this holds for them all."""
    assert_none(
        (file, korean)
        for file, _, korean in entries()
        if korean.encode("cp949", errors="replace").decode("cp949") != korean
    )


@pytest.mark.parametrize("alert", [FAILS, OFF_TABLE, OUT_OF_DATE], ids=lambda text: text.english)
def test_words_that_turn_a_cell_red_occur_nowhere_else(alert):
    words = KOREAN.say(alert)
    assert_none(
        (file, korean)
        for file, english, korean in entries()
        if words in korean and alert.english not in english
    )


def test_columns_of_an_input_table_keep_distinct_headers():
    """A table may be headed by its labels alone."""
    tables = [each for each in GLOSSARY.inputs.values() if isinstance(each, Table)]
    assert_none(
        table.name
        for table in tables
        if len({KOREAN.say(field.label) for field in table.input_columns})
        < len({Wording().say(field.label) for field in table.input_columns})
    )


@pytest.fixture(scope="module", params=TEMPLATES)
def template(request):
    return TEMPLATES[request.param]


@pytest.fixture(scope="module")
def folder(template, tmp_path_factory):
    return tmp_path_factory.mktemp(f"한글 {template.name}")


def written(template, folder, language, sample):
    path = folder / f"{'예제' if sample else '양식'} {language}.xlsx"
    path.write_bytes(template_workbook(template, GLOSSARY, sample, language))
    return path


def sample_results(template, folder, language):
    study = xlram.load(written(template, folder, language, sample=True))
    if "risk_trials" in study:
        study["risk_trials"] = FEW_TRIALS
    return xlram.run(study)


@pytest.fixture(scope="module")
def korean_results(template, folder):
    return sample_results(template, folder, "ko")


@pytest.fixture(scope="module")
def korean_workbooks(template, folder, korean_results):
    korean_results.save(folder / "결과.xlsx")
    return [written(template, folder, "ko", sample=False), folder / "결과.xlsx"]


def with_sample_names_in_korean(english, korean):
    """A Korean sample may name its own scenarios and items in Korean. Numbers stay as they are."""
    if isinstance(english, dict):
        return {key: with_sample_names_in_korean(english[key], korean[key]) for key in english}
    if isinstance(english, list):
        return [with_sample_names_in_korean(*pair) for pair in zip(english, korean, strict=True)]
    return korean if isinstance(english, str) and re.search("[가-힣]", korean) else english


def test_a_sample_gives_the_same_json_in_both_languages(template, folder, korean_results):
    english = sample_results(template, folder, "en")._results.as_json()
    korean = korean_results._results.as_json()
    assert korean["values"] == english["values"]
    assert korean["tables"] == with_sample_names_in_korean(english["tables"], korean["tables"])
    for in_korean, in_english in zip(korean["findings"], english["findings"], strict=True):
        assert in_korean.pop("message") != in_english.pop("message")
        assert in_korean == in_english


def elements(path, parts):
    with zipfile.ZipFile(path) as package:
        for name in package.namelist():
            if re.fullmatch(parts, name):
                yield from ElementTree.fromstring(package.read(name)).iter()


def test_korean_sheet_names_are_usable(korean_workbooks):
    for path in korean_workbooks:
        sheets = [each for each in elements(path, "xl/workbook.xml") if each.tag.endswith("}sheet")]
        names = [sheet.get("name") for sheet in sheets]
        assert_none(
            name for name in names if not re.fullmatch(r"(?!')[^][:*?/\\]{1,31}(?<!')", name)
        )
        assert_none(name for name, count in Counter(map(str.lower, names)).items() if count > 1)
        assert_none(name for name in names if not re.search("[가-힣]", name))


def test_korean_workbooks_hold_no_english_sentence(korean_workbooks):
    """In a cell, a formula, a chart, a footer, a prompt or a picture's description."""
    parts = r"xl/(sharedStrings|(worksheets|charts|drawings)/\w+)\.xml"
    for path in korean_workbooks:
        texts = {
            text
            for each in elements(path, parts)
            for text in (each.text, *each.attrib.values())
            if text
        }
        assert any(re.search("[가-힣]", text) for text in texts)
        prose = [text for text in texts if not CITATION.match(text)]
        assert_none((path.name, text) for text in prose if ENGLISH_SENTENCE.search(text))


def test_a_catalog_that_an_editor_wrapped_reads_the_same(tmp_path, monkeypatch):
    unwrapped = translations("ko")
    wrapped = str(polib.pofile(str(PACKAGE / "locale" / "ko.po"), wrapwidth=60))
    (tmp_path / "ko.po").write_text(wrapped, encoding="utf-8", newline="\r\n")
    monkeypatch.setattr("xlram.words.catalog.LOCALE", tmp_path)
    assert translations.__wrapped__("ko") == unwrapped
