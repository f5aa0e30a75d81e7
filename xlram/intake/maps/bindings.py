"""What each line of a map binds: one of xlram's names, to cells of the model."""

import re
from dataclasses import replace
from decimal import Decimal

from xlram.excel.read import Area, BadReference, Book, Constant, Name
from xlram.frozen import frozen
from xlram.intake.headers import column_of
from xlram.intake.maps.map_file import MapLine
from xlram.intake.spelling import near_miss, suggestion
from xlram.intake.values import value_or_none
from xlram.study.addresses import parse_address
from xlram.study.fields import Declaration, Field, Table
from xlram.study.findings import Finding
from xlram.study.glossary import Glossary
from xlram.study.problems import Place, Problem, Refusal
from xlram.words import Phrase, Text


@frozen(eq=False)
class Binding:
    name: str  # as typed
    declared: Declaration
    target: Area | Constant
    where: tuple[tuple[Field, str], ...] = ()  # picks rows of a table
    column: Field | None = None
    scale: float = 1.0
    own_name: Name | None = None  # the model's name or table, if the reference is one
    line: Place | None = None  # in the map; None where the model uses xlram's name

    @property
    def place(self) -> Place | None:
        target = self.target
        return Place(target.sheet, target.address) if isinstance(target, Area) else self.line

    def scale_of(self, field: Field) -> float:
        """On a whole table, the scale is that of its money."""
        whole_table = isinstance(self.declared, Table) and self.column is None
        return 1.0 if whole_table and field.unit.symbol != "money" else self.scale

    def refusal(self, cause: Phrase, remedy: Phrase) -> Refusal:
        return Refusal(Problem(self.name, cause, remedy, place=self.place))

    def left_blank(self) -> Finding:
        """A reference that misses its cells must not bring in a default unseen."""
        text = Text(
            "{name} is bound to {place}, which is blank, so it counts as not given.",
            name=self.name,
            place=str(self.place),
        )
        return Finding("bound_cell_blank", text)


def times(number: float, scale: float) -> float:
    """In decimals, so that 1.1 million is 1,100,000 exactly."""
    return float(Decimal(repr(float(number))) * Decimal(repr(scale)))


def over(number: float, scale: float) -> float:
    return float(Decimal(repr(float(number))) / Decimal(repr(scale)))


def bind(line: MapLine, book: Book, glossary: Glossary) -> Binding:
    def refusal(cause: Phrase, remedy: Phrase, found: str | None = None) -> Refusal:
        return Refusal(Problem(line.name, cause, remedy, place=line.place, found=found))

    address = parse_address(line.name)
    public = glossary.inputs | glossary.outputs
    if address is None or address.name not in public:
        typed = address.name if address else line.name
        meant = near_miss(typed, public) or suggestion(typed, public)
        remedy = Text("Write NAME, TABLE.COLUMN or TABLE[KEY=VALUE].COLUMN.")
        if address and meant:
            remedy = Text("Did you mean {name}?", name=meant)
        raise refusal(Text("No input or output has this name."), remedy)
    declared = public[address.name]

    def column(typed: str) -> Field:
        if isinstance(declared, Field):
            remedy = Text("Write {name} alone.", name=declared.name)
            raise refusal(Text("This is one value, not a table."), remedy)
        fields = declared.input_columns if address.name in glossary.inputs else declared.columns
        choices = [field for field in fields if not field.working]
        found = column_of(declared, typed)
        if found is None or found[1] or found[0] not in choices:
            remedy = Text("Type one of: {choices}.", choices=[field.name for field in choices])
            raise refusal(Text("The table has no column {name}.", name=typed), remedy)
        return found[0]

    where = tuple((column(key), value) for key, value in address.where)
    chosen = column(address.column) if address.column else None
    reference = _tidied(line.reference, book)
    try:
        only_sheet = next(iter(book.sheet_parts)) if len(book.sheet_parts) == 1 else None
        target = book.resolve(reference, only_sheet)
    except BadReference as bad:
        if not _is_a_word_for(declared, line.reference, glossary):
            remedy = Text("Write Sheet!B2, Sheet!B2:B9, or one of the model's names or tables.")
            raise refusal(bad.cause, remedy, line.reference) from None
        target = Constant([[line.reference]])
    own_name = next(iter(book.named(reference)), None)
    binding = Binding(line.name, declared, target, where, chosen, line.scale, own_name, line.place)
    if line.scale != 1 and not _takes_scale(binding):
        raise refusal(
            Text("A scale applies to a number, or to the money columns of a whole table."),
            Text("Clear the scale, or bind the column that it is meant for."),
        )
    return binding


def _is_a_word_for(declared: Declaration, typed: str, glossary: Glossary) -> bool:
    """Whether it is the input's value, as USD is, and not a reference that has gone wrong."""
    if not isinstance(declared, Field) or declared.name not in glossary.inputs:
        return False
    if declared.kind == "text":
        return not re.search(r"[!_\[=]|^\$?[A-Za-z]{1,3}\$?\d+$", typed)
    return bool(glossary.link_in(typed)) or value_or_none(declared, typed, "KRW") is not None


def one_cell(binding: Binding, book: Book) -> Area | None:
    """The cell that holds the value, if the target is one cell or one merged block."""
    area = binding.target
    if not isinstance(area, Area):
        return None
    corner = replace(area, bottom=area.top, right=area.left)
    block = next(filter(corner.overlaps, book.sheet(area.sheet).merged), corner)
    if area.bottom > block.bottom or area.right > block.right:
        return None
    return replace(block, bottom=block.top, right=block.left)


def _takes_scale(binding: Binding) -> bool:
    field = binding.column or binding.declared
    if isinstance(field, Field):
        return field.numeric
    return any(column.unit.symbol == "money" for column in field.columns)


def _tidied(reference: str, book: Book) -> str:
    """Quote the sheet's name. People leave the quotes out, and a cell swallows the first."""
    reference = reference.removeprefix("=").strip()
    # Excel puts the model's file name in a reference that is pointed at from another workbook.
    own_file = re.escape(book.path.name)
    reference = re.sub(rf"^('?)[^\[]*\[{own_file}\]!?", r"\1", reference, flags=re.IGNORECASE)
    typed, _, rest = reference.rpartition("!")
    titles = {title.casefold(): title for title in book.sheet_parts}
    for form in (typed, typed.removesuffix("'").replace("''", "'")):
        if title := titles.get(form.casefold()):
            return "'{}'!{}".format(title.replace("'", "''"), rest)
    return reference
