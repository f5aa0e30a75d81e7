"""Every name that xlram knows, and the analysis that each belongs to."""

from collections.abc import Collection, Sequence
from copy import copy

from xlram.study.addresses import parse_address
from xlram.study.analysis import Analysis
from xlram.study.common import COMMON_INPUTS
from xlram.study.fields import Declaration, Field, Table
from xlram.study.usage import USAGES, counting

MOST_LINK_CHARACTERS = 200  # it must fit one string of a formula


class Glossary:
    def __init__(
        self,
        analyses: Sequence[Analysis],
        questions: Sequence[str] = (),
        support: Sequence[str] = (),
    ) -> None:
        self.analyses = tuple(analyses)
        self.questions = questions
        self.summary_order = [*questions, *support, *(each.name for each in analyses)]
        self.inputs: dict[str, Declaration] = {each.name: each for each in COMMON_INPUTS}
        self.outputs: dict[str, Declaration] = {}
        self.workings: dict[str, Declaration] = {}
        self.owner: dict[str, Analysis] = {}
        for analysis in analyses:
            for names, declared in (
                (self.inputs, analysis.inputs),
                (self.outputs, analysis.outputs),
                (self.workings, analysis.workings),
            ):
                for each in declared:
                    if each.name in self.owner or not each.name.startswith(f"{analysis.name}_"):
                        raise ValueError(f"{each.name} is declared twice, or lacks its prefix")
                    names[each.name] = each
                    self.owner[each.name] = analysis
        self.declared = self.inputs | self.outputs | self.workings

    def table(self, name: str) -> Table:
        declared = self.declared[name]
        assert isinstance(declared, Table), f"{name} is not a table"
        return declared

    def without(self, names: Collection[str]) -> "Glossary":
        """The glossary in which `names` are neither inputs nor outputs."""
        fewer = copy(self)
        fewer.inputs = {name: each for name, each in self.inputs.items() if name not in names}
        fewer.outputs = {name: each for name, each in self.outputs.items() if name not in names}
        return fewer

    def counting(self, usage: str) -> "Glossary":
        """The glossary of a study that counts km, say, in place of hours."""
        if usage not in USAGES:
            return self
        other = copy(self)
        other.inputs, other.outputs, other.workings, other.declared = (
            {name: counting(each, USAGES[usage]) for name, each in names.items()}
            for names in (self.inputs, self.outputs, self.workings, self.declared)
        )
        return other

    def link_in(self, value: object) -> str | None:
        """The output that a cell names: `life_data_shape`, or `table[key=value].column`."""
        if not isinstance(value, str):
            return None
        typed = value.strip().removeprefix("=").strip()
        if isinstance(self.outputs.get(typed.lower()), Field):
            return typed.lower()
        address = parse_address(typed) if "[" in typed[:MOST_LINK_CHARACTERS] else None
        table = self.outputs.get(address.name) if address else None
        if not address or not isinstance(table, Table) or len(typed) > MOST_LINK_CHARACTERS:
            return None
        named = {address.column, *(key for key, _ in address.where)}
        return str(address) if named <= {each.name for each in table.public_columns} else None

    def source_of(self, link: str) -> Analysis:
        return self.owner[link.partition("[")[0]]
