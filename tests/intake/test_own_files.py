"""Every template and column that xlram declares is read back, with its names or without them."""

import re
import zipfile

import pytest

import xlram
from xlram.analyses import GLOSSARY
from xlram.excel.write.painter import column_title
from xlram.intake import from_workbook, parse_value, read_table
from xlram.intake.headers import column_of
from xlram.saving import template_workbook
from xlram.study.entries import Entry, Rows
from xlram.study.fields import Table
from xlram.templates import TEMPLATES
from xlram.words import LANGUAGES, Wording

TABLES = [each for each in GLOSSARY.inputs.values() if isinstance(each, Table)]
NAMING = re.compile(rb'<definedNames>.*</definedNames>|<Relationship [^>]*/table"[^>]*>', re.DOTALL)


def without_names(path):
    bare = path.with_name("bare.xlsx")
    with zipfile.ZipFile(path) as old, zipfile.ZipFile(bare, "w") as new:
        for name in old.namelist():
            new.writestr(name, NAMING.sub(b"", old.read(name)))
    return bare


def content(path, remarks):
    given = from_workbook(path, GLOSSARY)
    assert given.problems == []
    assert [remark.code for remark in given.findings] == remarks
    usage = given.by_name.get("study_usage_unit", Entry(None)).value
    glossary, found = GLOSSARY.counting(usage), {}
    for name, entry in given.by_name.items():
        if isinstance(entry, Entry):
            found[name] = entry
        else:
            read = read_table(glossary.inputs[name], entry, glossary, "KRW")
            assert read.problems == read.findings == []
            found[name] = read.columns
    return found


@pytest.mark.parametrize("name", TEMPLATES)
@pytest.mark.parametrize(("sample", "language"), [(False, "en"), (True, "ko")])
def test_a_template_reads_the_same_without_its_names(tmp_path, name, sample, language):
    path = tmp_path / "study.xlsx"
    path.write_bytes(template_workbook(TEMPLATES[name], GLOSSARY, sample, language))
    assert content(without_names(path), ["names_lost"]) == content(path, [])


def test_a_result_reads_the_same_without_its_names(tmp_path):
    study, result = tmp_path / "study.xlsx", tmp_path / "result.xlsx"
    study.write_bytes(template_workbook(TEMPLATES["depot-interval"], GLOSSARY, True, "en"))
    xlram.run(study).save(result)
    assert content(without_names(result), ["names_lost"]) == content(result, [])


@pytest.mark.parametrize("language", LANGUAGES)
@pytest.mark.parametrize("table", TABLES, ids=lambda table: table.name)
def test_a_column_is_found_by_its_printed_title(table, language):
    titles = [column_title(column, Wording(language)) for column in table.input_columns]
    assert [column_of(table, title)[0] for title in titles] == list(table.input_columns)
    row = [7 if column.numeric else None for column in table.input_columns]
    read = read_table(table, Rows([titles, row]), GLOSSARY, "KRW")
    assert read.problems == []
    assert {cell for cells in read.columns.values() for cell in cells} <= {7, 0.07, None}


@pytest.mark.parametrize("language", LANGUAGES)
def test_a_unit_may_be_typed_as_it_is_printed(language):
    columns = [column for table in TABLES for column in table.columns]
    scalars = [each for each in GLOSSARY.inputs.values() if not isinstance(each, Table)]
    for field in (*scalars, *columns):
        if field.numeric:
            assert parse_value(field, f"7 {field.unit.say(Wording(language))}", "KRW") == 7
