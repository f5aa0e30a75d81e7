"""Writing an outline as a .hwpx, with Hangul's own styles, numbered captions and native charts."""

from datetime import UTC, datetime
from typing import Any

from hwpx import HwpxDocument

from xlram.document.document import Document
from xlram.excel.write import theme
from xlram.word.outline import (
    CELL_PADDING,
    MARGIN_MM,
    TABLE_FONT_SIZE,
    TEXT_POINTS,
    Caption,
    NumberedChart,
    NumberedTable,
    Outline,
    Prose,
    legible,
)

HP = "{http://www.hancom.co.kr/hwpml/2011/paragraph}"
UNITS = 100  # in a point
FONT = "맑은 고딕"
PROPERTIES = "Contents/content.hpf"
# Each look's style in Hangul, size, weight, color, and the points before and after it.
LOOKS = {
    "title": ("Normal", 20, True, theme.NAVY, 0, 8),
    "subtitle": ("Normal", 11, False, theme.GRAY, 0, 2),
    "heading 1": ("Outline 1", 14, True, theme.NAVY, 16, 6),
    "heading 2": ("Outline 2", 12, True, theme.NAVY, 10, 4),
    "lead": ("Normal", 11, True, "#000000", 4, 8),
    "body": ("Body", 10, False, "#000000", 0, 6),
    "point": ("Body", 10, False, "#000000", 0, 6),
    "note": ("Normal", 9, False, theme.GRAY, 0, 6),
    "caption": ("Caption", 9.5, True, theme.NAVY, 0, 0),
    "cell": ("Normal", TABLE_FONT_SIZE, False, "#000000", 0, 0),
    "strong": ("Normal", TABLE_FONT_SIZE, True, "#000000", 0, 0),
    "header": ("Normal", TABLE_FONT_SIZE, True, "#FFFFFF", 0, 0),
}


def write_hwpx(document: Document) -> bytes:
    outline, writer = Outline(document), _Writer(legible(document.marking))
    for item in outline.items:
        if isinstance(item, Prose):
            writer.add_prose(item)
        elif isinstance(item, NumberedTable):
            writer.add_table(item)
        else:
            writer.add_chart(item)
    writer.set_properties(outline.title, legible(document.author), document.created)
    return bytes(writer.file.to_bytes())


class _Writer:
    def __init__(self, marking: str) -> None:
        self.file: Any = HwpxDocument.new()
        self.begun = False
        page, styles = self.file.page, self.file.styles
        margins = dict.fromkeys(("left", "right"), MARGIN_MM) | {"top": 12, "bottom": 12}
        page.setup(paper_size="A4", margins_mm=margins, header_margin_mm=10, footer_margin_mm=10)
        if marking:
            page.set_header(
                content=[{"align": "CENTER", "runs": [{"text": marking, "bold": True}]}]
            )
        page.set_page_number(prefix=f"{marking}    " if marking else "")
        styles.ensure_font(FONT)
        self.named = {
            each.get("engName"): each
            for each in self.file.oxml.headers[0].element.iterfind(".//{*}style")
        }
        self.letters = {
            look: styles.ensure_run(bold=bold, color=color, font=FONT, size=size)
            for look, (_, size, bold, color, _, _) in LOOKS.items()
        }
        self.layouts = {look: self._layout(look, "LEFT") for look in LOOKS}
        self.right = self._layout("cell", "RIGHT")
        for look in ("heading 1", "heading 2", "body", "caption"):  # so that the style holds it
            self.named[LOOKS[look][0]].attrib.update(
                {"charPrIDRef": self.letters[look], "paraPrIDRef": self.layouts[look]}
            )
        self.fills = {
            look: styles.ensure_border_fill(border_color=theme.RULE, fill_color=color)
            for look, color in (
                ("cell", None),
                ("strong", theme.ANSWER_FILL),
                ("header", theme.NAVY),
            )
        }

    def _layout(self, look: str, alignment: str) -> str:
        """The library makes a paragraph format only by applying it, so a draft takes it."""
        style, _, _, _, before, after = LOOKS[look]
        draft = self.file.add_paragraph("", para_pr_id_ref=self.named[style].get("paraPrIDRef"))
        self.file.styles.apply_paragraph_format(
            paragraphs=[draft],
            alignment=alignment,
            line_spacing_percent=130 if look in ("cell", "strong", "header") else 150,
            indent_left_mm=0,
            spacing_before_pt=before,
            spacing_after_pt=after,
            keep_with_next=look.startswith("heading"),
        )
        layout = str(draft.element.get("paraPrIDRef"))
        draft.remove()
        return layout

    def _paragraph(self, text: str, look: str) -> Any:
        if not self.begun:  # the blank document's own paragraph holds the page set-up
            self.begun, first = True, self.file.paragraphs[0]
            first.add_run(text, char_pr_id_ref=self.letters[look])
            first.para_pr_id_ref = self.layouts[look]
            return first
        return self.file.add_paragraph(
            text,
            style_id_ref=self.named[LOOKS[look][0]].get("id"),
            para_pr_id_ref=self.layouts[look],
            char_pr_id_ref=self.letters[look],
        )

    def add_prose(self, prose: Prose) -> None:
        for line in prose.text.split("\n"):
            self._paragraph(line, prose.style)

    def add_table(self, table: NumberedTable) -> None:
        rows = [(table.header, "header")] * bool(table.header)
        rows += [
            (row, "strong" if n in table.strong else "cell") for n, row in enumerate(table.rows)
        ]
        added = self._paragraph("", "body").add_table(
            len(rows), len(table.widths), width=round(sum(table.widths) * UNITS)
        )
        added.set_column_widths(table.widths)
        added.set_treat_as_char(False)  # a table that is a character cannot run over a page
        added.element.set("repeatHeader", str(int(bool(table.header))))
        for side in ("left", "right"):
            added.element.find(f"{HP}inMargin").set(side, f"{CELL_PADDING * UNITS:.0f}")
        for row, (texts, look) in zip(added.rows, rows, strict=True):
            for cell, text, numeric in zip(row.cells, texts, table.numeric, strict=True):
                cell.text = text.replace("\n", " ")
                cell.element.attrib.update(
                    {"borderFillIDRef": self.fills[look], "header": str(int(look == "header"))}
                )
                _set_look(
                    cell.element,
                    self.right if numeric else self.layouts["cell"],
                    self.letters[look],
                )
        self._add_caption(added, table.caption, "TABLE", "TOP")

    def add_chart(self, chart: NumberedChart) -> None:
        added = self.file.shapes.add_chart(
            chart.xml,
            paragraph=self._paragraph("", "body"),
            size=(round(TEXT_POINTS * UNITS), round(chart.height * UNITS)),
            treat_as_char=True,
        )
        added.element.set("numberingType", "PICTURE")
        self._add_caption(added, chart.caption, "PICTURE", "BOTTOM")

    def _add_caption(self, owner: Any, caption: Caption, counter: str, side: str) -> None:
        element = owner.set_caption(f"{caption.kind} ", side=side, gap=3 * UNITS).element
        _set_look(element, self.layouts["caption"], self.letters["caption"])
        element.find(f".//{HP}p").set("styleIDRef", self.named["Caption"].get("id"))
        run = element.findall(f".//{HP}run")[-1]
        number = _child(_child(run, "ctrl"), "autoNum", num=str(caption.number), numType=counter)
        _child(
            number,
            "autoNumFormat",
            type="DIGIT",
            userChar="",
            prefixChar="",
            suffixChar="",
            supscript="0",
        )
        _child(run, "t").text = ". " + caption.text.replace("\n", " ")

    def set_properties(self, title: str, author: str, created: datetime | None) -> None:
        """The library's blank document brings an author and dates of its own."""
        moment = f"{created or datetime.now(UTC):%Y-%m-%dT%H:%M:%SZ}"
        values = {
            "creator": author,
            "lastsaveby": author,
            "CreatedDate": moment,
            "ModifiedDate": moment,
            "date": moment,
        }
        metadata = self.file.oxml.manifest.find("{*}metadata")
        metadata.find("{*}title").text = title
        for each in metadata.iterfind("{*}meta"):
            each.text = values.get(each.get("name"))
        self.file.package.set_xml(PROPERTIES, self.file.oxml.manifest)


def _child(parent: Any, tag: str, **attributes: str) -> Any:
    parent.append(child := parent.makeelement(HP + tag, attributes))
    return child


def _set_look(element: Any, layout: str, letters: str) -> None:
    for paragraph in element.iter(f"{HP}p"):
        paragraph.set("paraPrIDRef", layout)
    for run in element.iter(f"{HP}run"):
        run.set("charPrIDRef", letters)
