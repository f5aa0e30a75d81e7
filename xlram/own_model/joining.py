"""xlram's sheets, added to a copy of the analyst's own workbook."""

import re
from collections.abc import Callable, Iterator, Mapping
from copy import copy
from html import escape
from itertools import count

from xlram.excel.edit.grafting import Graft
from xlram.excel.edit.markup import Cell
from xlram.excel.read import Area, Book, open_book
from xlram.excel.read.package import Package
from xlram.frozen import frozen
from xlram.own_model import origins
from xlram.own_model.earlier_result import ALIAS, EarlierResult
from xlram.own_model.model import ModelFile
from xlram.own_model.pointers import Pointers
from xlram.own_model.relocation import Relocation
from xlram.report.input_rules import watch_placeholder
from xlram.study.findings import Finding
from xlram.study.problems import Problem, Refusal
from xlram.study.results import Results
from xlram.words import Text

MOST_TITLE_CHARACTERS = 31
MOST_LISTED = 10
_CELL = re.compile(
    r'<c r="(\w+)"( s="\d+")?( t="\w+")?>(<v>[^<]*</v>|<is><t[^>]*>([^<]*)</t></is>)</c>'
)
_WITHOUT_FLAG = Text("Or leave out --keep-sheets, to get the result as a file of its own.")


@frozen
class Joined:
    content: bytes
    findings: list[Finding]  # about the file, and not about the study


def joined(results: Results, model: ModelFile, write: Callable[[Results], bytes]) -> Joined:
    """`write` gives the result as a workbook of its own."""
    host = open_book(model.path)
    _refuse_unjoinable(host, results)
    earlier = EarlierResult(host, results.study.glossary)
    pointers = Pointers(results, earlier)
    watches = pointers.watches()
    guest = copy(results)
    guest.day_zero, guest.watched = host.epoch.date(), tuple(watches)
    written = Book(Package(model.path, write(guest)))

    formulas = pointers.formulas(written)
    titles, aliases = _titles(earlier, written), _aliases(earlier, written)
    relocation = Relocation(earlier, written, titles, aliases)
    ours = {name.name for name in earlier.names.values()}

    def host_name(name: str, formula: str) -> str | None:
        is_ours = name in ours and any(each.formula == formula for each in earlier.names.values())
        return None if is_ours or origins.is_origin(name) else relocation.formula(formula)

    def finish_sheet(title: str, content: bytes) -> bytes:
        text = _with_formulas(
            content.decode(), {c.address: f for c, f in formulas.items() if c.sheet == title}
        )
        for name, test in watches.items():
            text = text.replace(
                escape(watch_placeholder(name), quote=False), escape(test, quote=False)
            )
        return text.encode()

    fingerprints = dict(_fingerprints(written, pointers.origins, formulas))
    graft = Graft(
        host,
        written,
        removed_sheets=earlier.sheets,
        sheet_titles=titles,
        aliases=aliases,
        host_parts=relocation.parts(),
        host_name=host_name,
        hidden_names=origins.remembered(fingerprints, model.lines),
        finish_sheet=finish_sheet,
    )
    content = graft.content()
    return Joined(content, list(_findings(host, relocation, aliases)))


def _refuse_unjoinable(host: Book, results: Results) -> None:
    root = host.package.xml(host.package.workbook_part())
    settings = root.find("{*}calcPr")
    if host.digest != results.study.entries.digest:
        cause, remedy = Text("The file has changed since it was read."), Text("Run it again.")
    elif "purl.oclc.org" in root.tag:
        cause = Text("This is a Strict Open XML workbook, to which xlram cannot add sheets.")
        remedy = Text(
            "In Excel, save it as an Excel Workbook (.xlsx). {otherwise}", otherwise=_WITHOUT_FLAG
        )
    elif settings is not None and settings.get("fullPrecision") in ("0", "false"):
        cause = Text(
            "This workbook rounds every figure as it is displayed, which would falsify xlram's."
        )
        remedy = Text(
            'In File > Options > Advanced, switch off "Set precision as displayed". {otherwise}',
            otherwise=_WITHOUT_FLAG,
        )
    else:
        return
    raise Refusal(Problem(str(host.path), cause, remedy))


def _titles(earlier: EarlierResult, written: Book) -> dict[str, str]:
    """New titles for those of xlram's sheets whose own the analyst has taken."""
    theirs = {title.casefold() for title in earlier.own_sheets}
    taken, titles = theirs | {title.casefold() for title in written.titles}, {}
    for title in (each for each in written.titles if each.casefold() in theirs):
        endings = (" (xlram)" if n == 1 else f" (xlram {n})" for n in count(1))
        choices = (title[: MOST_TITLE_CHARACTERS - len(ending)] + ending for ending in endings)
        titles[title.casefold()] = new = next(
            each for each in choices if each.casefold() not in taken
        )
        taken.add(new.casefold())
    return titles


def _aliases(earlier: EarlierResult, written: Book) -> dict[str, str]:
    """The analyst's names and tables stay as they are, so xlram's give way."""
    ours = set(earlier.names.values())
    theirs = {
        n.name.casefold()
        for n in earlier.book.names
        if n not in ours and n.scope not in earlier.sheets
    }
    return {
        n.name.casefold(): ALIAS + n.name
        for n in written.names
        if not n.scope and n.name.casefold() in theirs
    }


def _fingerprints(
    written: Book, inputs: list[str], formulas: Mapping[Cell, str]
) -> Iterator[tuple[str, str]]:
    for name in filter(written.named, inputs):
        area = written.resolve(name)
        assert isinstance(area, Area)
        inside = {
            cell[1:]: formula for cell, formula in formulas.items() if area.overlaps(cell.area)
        }
        yield name, origins.fingerprint(written, area, inside)


def _with_formulas(sheet: str, formulas: Mapping[str, str]) -> str:
    """Each of some cells keeps its value, as the stored value of a formula."""

    def one(cell: re.Match[str]) -> str:
        address, style, kind, value, text = cell.groups("")
        if address not in formulas:
            return cell[0]
        if "inlineStr" in kind:
            kind, value = ' t="str"', f"<v>{text}</v>"
        formula = escape(formulas[address], quote=False)
        return f'<c r="{address}"{style}{kind}><f>{formula}</f>{value}</c>'

    return _CELL.sub(one, sheet) if formulas else sheet


def _findings(host: Book, relocation: Relocation, aliases: Mapping[str, str]) -> Iterator[Finding]:
    if lost := list(relocation.lost):
        text = Text(
            "Your workbook refers to figures that have no place in the new result, so these "
            "references now show #REF!: {references}. Point at a named figure, and it is always "
            "found again.",
            references=[*lost[:MOST_LISTED], *["..."] * (len(lost) > MOST_LISTED)],
        )
        yield Finding("references_lost", text)
    if host.calculates_manually:
        yield Finding(
            "manual_calculation",
            Text("The workbook calculates manually: press F9 after each change."),
        )
    if outputs := [name for name in aliases if name in relocation.earlier.glossary.outputs]:
        text = Text(
            "Your workbook has its own {names}. xlram's have xlram_ in front.",
            names=outputs[:MOST_LISTED],
        )
        yield Finding("names_taken", text, "info")
