"""A small, made-up workbook of each kind that the public ones stand for."""

import io
import re
import struct
import zipfile
import zlib
from datetime import datetime

import xlsxwriter

MAIN = "http://schemas.openxmlformats.org/spreadsheetml/2006/main"
COMPATIBILITY = "http://schemas.openxmlformats.org/markup-compatibility/2006"
RELATIONS = "http://schemas.openxmlformats.org/officeDocument/2006/relationships"
ODD_TITLE = "시트 (1)!'s"


def _picture():
    def chunk(kind, data):
        return (
            struct.pack(">I", len(data)) + kind + data + struct.pack(">I", zlib.crc32(kind + data))
        )

    header = chunk(b"IHDR", struct.pack(">IIBBBBB", 1, 1, 8, 0, 0, 0, 0))
    return io.BytesIO(
        b"\x89PNG\r\n\x1a\n" + header + chunk(b"IDAT", zlib.compress(b"\0\0")) + chunk(b"IEND", b"")
    )


def _model(extras=lambda book, sheet: None, **options):
    """Data!A1:C4 is the table Parts, with its total in row 5; E1 is a date and E2 a duration."""
    content = io.BytesIO()
    book = xlsxwriter.Workbook(content, {"in_memory": True, **options})
    book.calc_on_load = False
    sheet = book.add_worksheet("Data")
    columns = [
        {"header": "부품"},
        {"header": "count"},
        {"header": "cost", "total_function": "sum", "total_value": 60},
    ]
    data = [["a", 1, 10], ["b", 2, 20], ["c", 3, 30]]
    sheet.add_table("A1:C5", {"name": "Parts", "columns": columns, "data": data, "total_row": True})
    sheet.write_datetime("E1", datetime(2021, 1, 2), book.add_format({"num_format": 31}))  # Korean
    sheet.write_number("E2", 1.5, book.add_format({"num_format": "[h]:mm"}))
    sheet.write_formula("E3", "=C2*2", None, 20)
    book.add_worksheet(ODD_TITLE).write("B2", "가나다")
    quoted = "'{}'!".format(ODD_TITLE.replace("'", "''"))
    names = {
        "한글": f"={quoted}$B$2",
        "rate": "=0.98",
        "Data!local": "=Data!$B$3",
        "letters": '={"A","B"}',
    }
    names |= {
        "broken": "=Data!#REF!",
        "several": "=Data!$A$1,Data!$C$3",
        "growing": "=OFFSET(Data!$A$1,1,0)",
    }
    for name, formula in names.items():
        book.define_name(name, formula)
    extras(book, sheet)
    book.close()
    return content.getvalue()


def _drawn(book, sheet):
    chart = book.add_chart({"type": "line"})
    chart.add_series({"values": "=Data!$C$2:$C$4"})
    sheet.insert_chart("G2", chart)
    sheet.insert_image("G20", "dot.png", {"image_data": _picture()})
    sheet.insert_textbox("G24", "A text box")
    sheet.write_comment("A2", "A note")
    sheet.add_sparkline("D2", {"range": "Data!B2:C2"})
    sheet.conditional_format("C2:C4", {"type": "data_bar", "data_bar_2010": True})
    sheet.data_validation("B2:B4", {"validate": "integer", "criteria": ">", "value": 0})
    shown = book.add_chart({"type": "bar"})
    shown.add_series({"values": "=Data!$B$2:$B$4"})
    book.add_chartsheet("Chart").set_chart(shown)


def _changed(content, change=lambda name, text: text, added=None):
    copy = io.BytesIO()
    with zipfile.ZipFile(io.BytesIO(content)) as source, zipfile.ZipFile(copy, "w") as target:
        for name in source.namelist():
            target.writestr(name, change(name, source.read(name).decode()))
        for name, text in (added or {}).items():
            target.writestr(name, text)
    return copy.getvalue()


def _as_strict(name, text):
    text = text.replace(MAIN, "http://purl.oclc.org/ooxml/spreadsheetml/main")
    return text.replace(RELATIONS, "http://purl.oclc.org/ooxml/officeDocument/relationships")


def _as_hancom(name, text):
    """Every element has a prefix, and a font is wrapped in a choice."""
    if f'xmlns="{MAIN}"' not in text:
        return text
    text = re.sub(r"<(/?)(?=\w+[ />])", r"<\1x:", text).replace(
        f'xmlns="{MAIN}"', f'xmlns:x="{MAIN}"'
    )
    fallback = r"<mc:Fallback>\g<0></mc:Fallback>"
    choice = f'<mc:AlternateContent xmlns:mc="{COMPATIBILITY}">{fallback}</mc:AlternateContent>'
    return re.sub("<x:font>.*?</x:font>", choice, text, count=1)


def _with_parts(*parts):
    """Parts that xlram does not look into, each with its kind, its path and its content."""

    def listed(name, text):
        for kind, path, _ in parts:
            override = f'<Override PartName="/xl/{path}" ContentType="application/{kind}+xml"/>'
            relation = f'<Relationship Id="{kind}" Type="{RELATIONS}/{kind}" Target="{path}"/>'
            if name == "[Content_Types].xml":
                text = text.replace("</Types>", f"{override}</Types>")
            elif name == "xl/_rels/workbook.xml.rels":
                text = text.replace("</Relationships>", f"{relation}</Relationships>")
        return text

    return _changed(_model(), listed, {f"xl/{path}": content for _, path, content in parts})


def _with_macros(folder):
    (folder / "macros.bin").write_bytes(b"made up")
    return _model(lambda book, _: book.add_vba_project(str(folder / "macros.bin")))


MADE = {
    "1904.xlsx": lambda folder: _model(date_1904=True),
    "drawings.xlsx": lambda folder: _model(_drawn),
    "hancom.xlsx": lambda folder: _changed(_model(), _as_hancom),
    "strict.xlsx": lambda folder: _changed(_model(), _as_strict),
    "macros.xlsm": _with_macros,
    "other-parts.xlsx": lambda folder: _with_parts(
        (
            "calcChain",
            "calcChain.xml",
            f'<calcChain xmlns="{MAIN}"><c r="E3" i="1"/><c r="C5"/></calcChain>',
        ),
        (
            "pivotCacheDefinition",
            "pivotCache/cache1.xml",
            f'<pivotCacheDefinition xmlns="{MAIN}"/>',
        ),
        ("slicerCache", "slicerCaches/cache1.xml", "<slicerCacheDefinition/>"),
        ("person", "persons/person.xml", "<personList/>"),
    ),
}


def made_workbook(kind, folder):
    (folder / kind).write_bytes(MADE[kind](folder))
    return folder / kind
