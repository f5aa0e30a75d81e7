"""Running the study again for each case."""

from collections.abc import Iterator, Sequence
from typing import TypeVar

from xlram.analyses.what_if.spec import (
    MOST_CASES,
    CaseResults,
    Cases,
    Changes,
    Figures,
    Inputs,
    Outputs,
)
from xlram.study.addresses import parse_address
from xlram.study.fields import Field
from xlram.study.links import linked_cells
from xlram.study.problems import Problem, Refusal
from xlram.study.progress import progress
from xlram.study.results import Results
from xlram.study.runner import run_study
from xlram.study.study import Study
from xlram.words import Join, Ref, Text

Compared = TypeVar("Compared", bound=CaseResults)


def rows_by_case(changes: Changes) -> dict[str, list[int]]:
    """In the order of their first rows, and under the spelling of those."""
    spelled: dict[str, str] = {}
    cases: dict[str, list[int]] = {}
    for row, case in enumerate(changes.case):
        cases.setdefault(spelled.setdefault(case.casefold(), case), []).append(row)
    return cases


def changed_study(study: Inputs, rows: Sequence[int]) -> Study:
    """Refuses whatever a run would, at the row of the case that causes it."""
    base, changes = study.context.study, study.changes
    for row in rows:
        address = parse_address(changes.input[row])
        declared = base.glossary.inputs.get(address.name) if address else None
        owner = base.glossary.owner.get(address.name) if address else None
        if (
            address
            and declared
            and ((owner and owner.reruns) or not (isinstance(declared, Field) or address.column))
        ):
            cause = Text("A case changes single values of the study's own analyses.")
            remedy = Text("Type the name of an input, or table[key=value].column.")
            raise Refusal(
                Problem(Inputs.changes.name, cause, remedy, row=row, column=Changes.input.column)
            )
    try:
        return base.changed([f"{changes.input[row]}={changes.value[row] or ''}" for row in rows])
    except Refusal as refusal:
        raise Refusal(*_in_case(refusal, changes, rows)) from None


def _in_case(refusal: Refusal, changes: Changes, rows: Sequence[int]) -> Iterator[Problem]:
    for problem in refusal.problems:
        named = (
            row for row in rows if changes.input[row].casefold().startswith(problem.name.casefold())
        )
        cause = Join(
            [f"{problem.name}.{problem.column}" if problem.column else problem.name, problem.cause],
            ": ",
        )
        yield Problem(
            Inputs.changes.name,
            cause,
            problem.remedy,
            row=next(named, rows[0]),
            column=Changes.value.column,
        )


def case_problems(study: Inputs) -> Iterator[Problem]:
    cases = rows_by_case(study.changes)
    if all(analysis.reruns for analysis in study.context.study.analyses):
        yield Problem(
            Inputs.changes.name,
            Text("No analysis has any inputs."),
            Text("Fill in a template. The command xlram new lists them."),
        )
    elif len(cases) > MOST_CASES:
        cause = Text(
            "There are {count} cases; the limit is {most}.", count=len(cases), most=MOST_CASES
        )
        yield Problem(Inputs.changes.name, cause, Text("Remove rows, or split the study."))
    elif not study.context.unavailable - {ref.name for ref in study.context.study.links}:
        for rows in cases.values():
            try:
                changed_study(study, rows)
            except Refusal as refusal:
                yield from refusal.problems


def headline(base: Results) -> list[Ref]:
    """The study's own question first."""
    refs = (
        ref for each in base.by_importance if not each.reruns for ref in each.steps.headline(base)
    )
    return [ref for ref in dict.fromkeys(refs) if base.field(ref).numeric]


def _compared(
    table: type[Compared], base: Results, cases: dict[str, Results], refs: Sequence[Ref]
) -> Compared:
    rows = []
    for case, results in cases.items():
        for ref in refs:
            address = base.address(ref)
            found = linked_cells(results, address) if ref.name in results else []
            value, before = results.at(found[0]) if found else None, base.at(ref)
            rows.append(
                (case, address, value, None if value is None or before is None else value - before)
            )
    names, outputs, values, changes = zip(*rows, strict=True) if rows else [()] * 4
    return table(case=names, output=outputs, value=values, change=changes)


def _new_warnings(base: Results, case: Results) -> str:
    known = {(each.analysis, each.code) for each in base.worded_findings}
    found = (each for each in case.worded_findings if each.level == "warning")
    return " ".join(each.message for each in found if (each.analysis, each.code) not in known)


def compute(study: Inputs) -> Outputs:
    base, cases = study.context, {}
    with progress(Text("Running the what-if cases"), len(rows_by_case(study.changes))) as advance:
        for case, rows in rows_by_case(study.changes).items():
            changed = changed_study(study, rows)
            try:
                cases[case] = run_study(changed, base.wording.language)
            except Refusal as refusal:
                raise Refusal(*_in_case(refusal, study.changes, rows)) from None
            advance(1)
    outputs = (
        each for analysis in base.study.analyses if not analysis.reruns for each in analysis.outputs
    )
    scalars = [Ref(each.name) for each in outputs if isinstance(each, Field) and each.numeric]
    return Outputs(
        results=_compared(CaseResults, base, cases, scalars),
        figures=_compared(Figures, base, cases, headline(base)),
        cases=Cases(
            case=list(cases),
            answer=[each.wording.say(each.verdict) for each in cases.values()],
            warnings=[_new_warnings(base, each) for each in cases.values()],
        ),
    )
