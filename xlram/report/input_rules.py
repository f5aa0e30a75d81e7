"""The rules across inputs, as the workbook checks them after an edit."""

from collections.abc import Iterator
from dataclasses import field

from xlram.document import Block, Calc, Column, Grid
from xlram.document.conditions import FALSE, as_formula
from xlram.frozen import mutable
from xlram.report.edits import AS_RUN, Edits
from xlram.study.addresses import parse_address
from xlram.study.columns import row_count
from xlram.study.fields import Field, Table
from xlram.study.links import linked_cells
from xlram.study.results import Results
from xlram.study.rules import CodedRule, Rule
from xlram.words import Join, Phrase, Ref, Text
from xlram.words.phrases import is_live

MOST_ROWS_COMPARED = 300  # each key is compared with every other
# The page header, the units and the language are written once, and no formula can change them.
SET_BY_THE_RUN = ("study_marking", "study_currency", "study_language", "study_usage_unit")
RULES = Table(
    "xlram_rules",
    Text("Rules across inputs"),
    [
        Field("input", Text("Input"), kind="text"),
        Field("broken", Text("Broken"), kind="whole"),
        Field("rule", Text("What xlram would say"), kind="text"),
    ],
)
REPEATS = Field("repeats", Text("Other rows with the same key"), kind="whole")


@mutable
class InputRules:
    """Whatever a formula cannot check becomes, in `edits`, a reason to run xlram again."""

    results: Results
    edits: Edits
    rows: list[tuple[str, str, Phrase]] = field(default_factory=list)  # input, test, cause
    keyed: list[Table] = field(default_factory=list)

    def __post_init__(self) -> None:
        self.edits.mark(Text("The marking, the units and the language"), SET_BY_THE_RUN)
        for table in self.edits.tables:
            self._add_keys(table)
        for name in self.results.watched:
            cause = Text(
                "Cells of your own sheets have been filled, cleared or added. Run xlram again."
            )
            self._add(Ref(name), watch_placeholder(name), cause)
        for ref, link in self.results.study.links.items():
            self._add_link(ref, link)
        for analysis in self.results.study.analyses:
            unchecked = []
            for rule in analysis.steps.rules:
                if isinstance(rule, Rule):
                    self._add(rule.at, as_formula(rule.broken, self.results.declared), rule.cause)
                elif isinstance(rule, CodedRule) and rule.formula:
                    if all(map(self.results.declared, rule.rests_on)):
                        self._add(rule.rests_on[0], rule.formula.removeprefix("="), "")
                elif isinstance(rule, CodedRule):
                    unchecked += [ref.path for ref in rule.rests_on]
            label = Join([analysis.title, Text("rules that only xlram can check")], ": ")
            self.edits.mark(label, unchecked)

    def _add(self, at: Ref, test: str, cause: Phrase) -> None:
        if test != FALSE:
            self.rows.append((at.path, test, "" if is_live(cause) else cause))

    def _add_link(self, ref: Ref, link: str) -> None:
        """A link to a table's cell holds only while that row keeps the key that the link names."""
        address, (source,) = parse_address(link), linked_cells(self.results, link)
        for column, _ in address.where if address else ():
            key = Ref(source.name, source.row, column)
            if (value := self.results.at(key)) is not None:
                kept = key.is_(value) if isinstance(value, str) else key.equals(value)
                cause = Text("The row that this link names has another key now.")
                self._add(ref, as_formula(~kept, self.results.declared), cause)

    def _add_keys(self, table: Table) -> None:
        count = row_count(self.results[table.name])
        fixed = [c.name for c in table.columns if c.kind == "text" and not c.renamable]
        if count > MOST_ROWS_COMPARED:
            fixed += table.key
        elif count > 1 and set(table.key) - set(fixed):
            self.keyed.append(table)
            cause = Text("An earlier row has the same {key}.", key=list(table.key))
            self._add(Ref(table.name), f"SUM({{{_keys_name(table)}.repeats}})", cause)
        label = Join([table.label, Text("the names in its rows")], ": ")
        self.edits.mark(label, [f"{table.name}.{name}" for name in fixed])

    def broken_count(self) -> Calc:
        formula = f"=SUM({{{RULES.name}.broken}})" if self.rows else "=0"
        return Calc(formula, 0, AS_RUN.by_name["edited"])

    def blocks(self) -> Iterator[Block]:
        if self.rows:
            names, tests, causes = zip(*self.rows, strict=True)
            broken = Column("broken", [f"=IFERROR(IF({test},1,0),1)" for test in tests])
            data = {"input": names, "broken": [0] * len(names), "rule": causes}
            yield Grid(RULES, [Column("input"), broken, Column("rule")], data=data)
        for table in self.keyed:
            same = "*".join(f"({{{table.name}.{key}}}={{{table.name}@{key}}})" for key in table.key)
            yield Grid(
                Table(_keys_name(table), table.label, [REPEATS]),
                [Column("repeats", f"=SUMPRODUCT(1*{same})-1")],
                data={"repeats": [0] * row_count(self.results[table.name])},
            )


def watch_placeholder(name: str) -> str:
    """Stands for a test of the analyst's own sheets, until the result has joined them."""
    return f'LEN("watch {name}")=0'


def _keys_name(table: Table) -> str:
    return f"xlram_keys_{table.name}"
