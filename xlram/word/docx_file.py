"""Writing an outline as a .docx, with Word's own styles, caption fields and native charts."""

from datetime import UTC, datetime
from html import escape
from io import BytesIO
from itertools import zip_longest
from typing import Any

import docx
from docx.enum.style import WD_STYLE_TYPE
from docx.enum.text import WD_ALIGN_PARAGRAPH as ALIGN
from docx.opc.constants import CONTENT_TYPE, RELATIONSHIP_TYPE
from docx.opc.packuri import PackURI
from docx.opc.part import Part
from docx.oxml import parse_xml
from docx.oxml.ns import nsdecls, qn
from docx.shared import Mm, Pt, RGBColor

from xlram.document.document import Document
from xlram.excel.write import theme
from xlram.word.outline import (
    CELL_PADDING,
    MARGIN_MM,
    TABLE_FONT_SIZE,
    TEXT_POINTS,
    WHOLE_TABLE_ROWS,
    Caption,
    NumberedChart,
    NumberedTable,
    Outline,
    Prose,
    legible,
)

# Each style's name in Word, size, weight, color, and the points before and after it.
STYLES = {
    "body": ("Normal", 10.5, False, "#000000", 0, 6),
    "title": ("Title", 22, True, theme.NAVY, 0, 8),
    "subtitle": ("Subtitle", 11, False, theme.GRAY, 0, 2),
    "heading 1": ("Heading 1", 15, True, theme.NAVY, 18, 6),
    "heading 2": ("Heading 2", 12, True, theme.NAVY, 12, 4),
    "lead": ("Conclusion", 11, True, "#000000", 4, 8),
    "point": ("List Bullet", 10.5, False, "#000000", 0, 4),
    "note": ("Table Note", 9, False, theme.GRAY, 0, 6),
    "caption": ("Caption", 9.5, True, theme.NAVY, 6, 4),
    "cell": ("Table Text", TABLE_FONT_SIZE, False, "#000000", 1, 1),
    "gap": ("After Table", 4, False, "#000000", 0, 0),
    "header": ("Header", 9, True, "#000000", 0, 0),
    "footer": ("Footer", 9, False, "#000000", 0, 0),
}
MOST_PROPERTY_CHARACTERS = 255
TWIPS = 20  # in a point
W = nsdecls("w")


def write_docx(document: Document) -> bytes:
    outline, file = Outline(document), docx.Document()
    _set_styles(file, document.language)
    _set_pages(file, legible(document.marking))
    properties = file.core_properties
    properties.title = outline.title[:MOST_PROPERTY_CHARACTERS]
    properties.author = legible(document.author)[:MOST_PROPERTY_CHARACTERS]
    properties.comments = properties.last_modified_by = ""
    properties.created = properties.modified = document.created or datetime.now(UTC)
    for item, following in zip_longest(outline.items, outline.items[1:]):
        if isinstance(item, Prose):
            file.add_paragraph(item.text, STYLES[item.style][0])
        elif isinstance(item, NumberedTable):
            _add_table(file, item, isinstance(following, Prose) and following.style == "note")
        else:
            _add_chart(file, item)
    content = BytesIO()
    file.save(content)
    return content.getvalue()


def _set_styles(file: Any, language: str) -> None:
    font = theme.FONTS[language]
    for name, size, bold, color, before, after in STYLES.values():
        if name not in file.styles:
            file.styles.add_style(name, WD_STYLE_TYPE.PARAGRAPH).base_style = file.styles["Normal"]
        style = file.styles[name]
        style.element._remove_rPr()
        style.font.size, style.font.bold = Pt(size), bold
        style.font.color.rgb, style.font.name = RGBColor.from_string(color[1:]), font
        style.element.rPr.rFonts.set(qn("w:eastAsia"), theme.FONTS["ko"])
        style.element.rPr.append(parse_xml(f'<w:lang {W} w:val="en-US" w:eastAsia="ko-KR"/>'))
        spacing = style.paragraph_format
        spacing.space_before, spacing.space_after, spacing.line_spacing = Pt(before), Pt(after), 1
        for each in style.element.pPr.findall(qn("w:contextualSpacing")):
            style.element.pPr.remove(each)
    file.styles[STYLES["lead"][0]].element.pPr.insert(0, parse_xml(_shading(theme.ANSWER_FILL, W)))
    file.styles[STYLES["lead"][0]].paragraph_format.keep_with_next = True
    for tag in ("autoSpaceDE", "autoSpaceDN"):  # or a gap opens between 6 and 년
        file.styles["Normal"].element.pPr.spacing.addprevious(
            parse_xml(f'<w:{tag} {W} w:val="0"/>')
        )
    rules = "".join(
        f'<w:{side} w:val="single" w:sz="4" w:space="0" w:color="{theme.RULE[1:]}"/>'
        for side in ("top", "bottom", "insideH")
    )
    padding = "".join(
        f'<w:{side} w:w="{CELL_PADDING * TWIPS:.0f}" w:type="dxa"/>' for side in ("left", "right")
    )
    file.styles.element.append(
        parse_xml(
            f'<w:style {W} w:type="table" w:customStyle="1" w:styleId="ReportTable">'
            f'<w:name w:val="Report Table"/><w:tblPr><w:tblBorders>{rules}</w:tblBorders>'
            f"<w:tblCellMar>{padding}</w:tblCellMar></w:tblPr></w:style>"
        )
    )
    for each in file.settings.element.iter(qn("w:compatSetting")):
        if each.get(qn("w:name")) == "compatibilityMode":  # or Word opens it as an old file
            each.set(qn("w:val"), "15")


def _set_pages(file: Any, marking: str) -> None:
    page = file.sections[0]
    page.page_width, page.page_height = Mm(210), Mm(297)
    page.left_margin = page.right_margin = Mm(MARGIN_MM)
    page.top_margin = page.bottom_margin = Mm(MARGIN_MM + 2)
    page.header_distance = page.footer_distance = Mm(10)
    number = page.footer.paragraphs[0]
    _add_field(number, "PAGE", 1)
    number.alignment = ALIGN.CENTER
    if marking:
        for line in (page.header.paragraphs[0], page.footer.add_paragraph(style="Header")):
            line.text, line.alignment = marking, ALIGN.CENTER


def _add_field(paragraph: Any, code: str, value: int) -> None:
    field = f'<w:fldSimple {W} w:instr=" {code} "><w:r><w:t>{value}</w:t></w:r></w:fldSimple>'
    paragraph._p.append(parse_xml(field))


def _add_caption(file: Any, caption: Caption) -> Any:
    paragraph = file.add_paragraph(f"{caption.kind} ", "Caption")
    _add_field(paragraph, f"SEQ {caption.kind} \\* ARABIC", caption.number)
    paragraph.add_run(f". {caption.text}")
    return paragraph


def _shading(color: str, namespace: str = "") -> str:
    return f'<w:shd {namespace} w:val="clear" w:color="auto" w:fill="{color[1:]}"/>'


def _add_table(file: Any, table: NumberedTable, has_note: bool) -> None:
    """As XML in one piece: python-docx takes quadratic time to fill a table cell by cell."""
    caption = _add_caption(file, table.caption)
    caption.paragraph_format.keep_with_next = True
    widths = [round(width * TWIPS) for width in table.widths]
    count = len(table.rows)

    def row(texts: Any, header: bool, strong: bool, keep: bool) -> str:
        fill = _shading(theme.NAVY) if header else _shading(theme.ANSWER_FILL) if strong else ""
        look = "<w:b/>" * (header or strong) + '<w:color w:val="FFFFFF"/>' * header
        cells = []
        for text, width, numeric in zip(texts, widths, table.numeric, strict=True):
            lines = (f'<w:t xml:space="preserve">{escape(line)}</w:t>' for line in text.split("\n"))
            cells.append(
                f'<w:tc><w:tcPr><w:tcW w:w="{width}" w:type="dxa"/>{fill}<w:vAlign w:val="center"/>'
                f'</w:tcPr><w:p><w:pPr><w:pStyle w:val="TableText"/>{"<w:keepNext/>" * keep}'
                f'<w:jc w:val="{"right" if numeric else "left"}"/></w:pPr>'
                f"<w:r><w:rPr>{look}</w:rPr>{'<w:br/>'.join(lines)}</w:r></w:p></w:tc>"
            )
        kind = "<w:cantSplit/>" + "<w:tblHeader/>" * header
        return f"<w:tr><w:trPr>{kind}</w:trPr>{''.join(cells)}</w:tr>"

    # A longer table may break, but leaves at least three rows on either side.
    kept = range(count - 1) if count <= WHOLE_TABLE_ROWS else (0, 1, count - 3, count - 2)
    rows = [row(table.header, True, False, True)] if table.header else []
    rows += [
        row(texts, False, n in table.strong, n in kept or (has_note and n == count - 1))
        for n, texts in enumerate(table.rows)
    ]
    grid = "".join(f'<w:gridCol w:w="{width}"/>' for width in widths)
    caption._p.addnext(
        parse_xml(
            f'<w:tbl {W}><w:tblPr><w:tblStyle w:val="ReportTable"/>'
            f'<w:tblW w:w="{sum(widths)}" w:type="dxa"/><w:tblLayout w:type="fixed"/></w:tblPr>'
            f"<w:tblGrid>{grid}</w:tblGrid>{''.join(rows)}</w:tbl>"
        )
    )
    file.add_paragraph(style=STYLES["gap"][0])


def _add_chart(file: Any, chart: NumberedChart) -> None:
    number, package = chart.caption.number, file.part.package
    name = PackURI(f"/word/embeddings/chart{number}.xlsx")
    workbook = Part(name, CONTENT_TYPE.SML_SHEET, chart.workbook, package)
    data = b'<c:externalData r:id="rId1"><c:autoUpdate val="0"/></c:externalData>'
    xml = chart.xml.replace(b"</c:chartSpace>", data + b"</c:chartSpace>")
    part = Part(PackURI(f"/word/charts/chart{number}.xml"), CONTENT_TYPE.DML_CHART, xml, package)
    part.relate_to(workbook, RELATIONSHIP_TYPE.PACKAGE)  # its first relationship, and so rId1
    link = file.part.relate_to(part, RELATIONSHIP_TYPE.CHART)
    paragraph = file.add_paragraph()
    paragraph.paragraph_format.keep_with_next = True
    paragraph.paragraph_format.space_before, paragraph.paragraph_format.space_after = Pt(6), Pt(0)
    paragraph.add_run()._r.append(
        parse_xml(
            f"<w:drawing {nsdecls('w', 'wp', 'a', 'c', 'r')}><wp:inline>"
            f'<wp:extent cx="{Pt(TEXT_POINTS - 1)}" cy="{Pt(chart.height)}"/>'
            f'<wp:docPr id="{number}" name="Chart {number}" descr="{escape(chart.description)}"/>'
            "<a:graphic><a:graphicData "
            'uri="http://schemas.openxmlformats.org/drawingml/2006/chart">'
            f'<c:chart r:id="{link}"/></a:graphicData></a:graphic></wp:inline></w:drawing>'
        )
    )
    _add_caption(file, chart.caption).paragraph_format.space_after = Pt(10)
