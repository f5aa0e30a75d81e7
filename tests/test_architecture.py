"""The direction of imports: every arrow between the layers, and no circle anywhere."""

import ast
from collections import defaultdict
from functools import cache
from graphlib import TopologicalSorter

from tests.support.workbooks import ROOT

PACKAGE = ROOT / "xlram"
BASE = {"version", "frozen", "patterns", "words"}
DOCUMENT = BASE | {"study", "document"}
FORMATS = {"excel", "word", "hangul"}
BELOW_THE_API = (
    DOCUMENT | FORMATS | {"files", "intake", "analyses", "report", "templates", "own_model"}
)
# What each layer may import. Formats read the declarations of `study`, but know no analysis.
MAY_IMPORT = {
    "version": set(),
    "frozen": set(),
    "patterns": set(),
    "words": {"frozen"},
    "study": BASE,
    "files": BASE | {"study"},
    "document": BASE | {"study"},
    "excel": DOCUMENT | {"files"},
    "word": DOCUMENT | {"excel"},  # its charts are a workbook's, with their data
    "hangul": DOCUMENT | {"excel", "word"},
    "intake": BASE | {"study", "excel"},
    "analyses": DOCUMENT,
    "templates": BASE | {"study"},
    "report": DOCUMENT | {"templates"},
    "own_model": DOCUMENT | {"files", "excel", "intake", "report"},
    "saving": BELOW_THE_API - {"analyses"},
    "api": BELOW_THE_API | {"saving"},
    "cli": BELOW_THE_API | {"saving"},
    "__main__": {"cli"},
    "__init__": BASE | {"study", "api"},
}
LIBRARIES = {
    "xlsxwriter": FORMATS,
    "openpyxl": FORMATS,
    "cellrune": {"excel"},
    "docx": {"word"},
    "hwpx": {"hangul"},
    "click": {"cli"},
    "rich": {"cli"},
}


@cache
def imports():
    """Each module, with those that it imports anywhere in its text."""
    paths = {
        ".".join(path.relative_to(ROOT).with_suffix("").parts).removesuffix(".__init__"): path
        for path in PACKAGE.rglob("*.py")
    }
    found = defaultdict(set)
    for module, path in paths.items():
        for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
            if isinstance(node, ast.Import):
                found[module] |= {alias.name for alias in node.names}
            elif isinstance(node, ast.ImportFrom):
                assert node.level == 0, f"{path} has a relative import"
                names = (f"{node.module}.{alias.name}" for alias in node.names)
                found[module] |= {name if name in paths else node.module for name in names}
    return dict(found)


def arrows():
    return [(module, other) for module, others in imports().items() for other in sorted(others)]


def layer(module):
    return [*module.split("."), "__init__"][1]


def test_nothing_imports_against_the_flow_of_data():
    ours = [(module, other) for module, other in arrows() if other.startswith("xlram")]
    assert len(ours) > 500
    assert [(a, b) for a, b in ours if layer(b) not in MAY_IMPORT[layer(a)] | {layer(a)}] == []


def test_no_imports_form_a_circle():
    TopologicalSorter(imports()).prepare()  # raises CycleError, which names the modules


def test_each_library_stays_in_its_layer():
    used = [(module, other.partition(".")[0]) for module, other in arrows()]
    assert [(a, b) for a, b in used if b in LIBRARIES and layer(a) not in LIBRARIES[b]] == []


def test_no_analysis_imports_another():
    folders = {path.parent.name for path in PACKAGE.glob("analyses/*/__init__.py")}

    def analysis(module):
        return set(module.split(".")[2:3]) & folders if layer(module) == "analyses" else set()

    assert [(a, b) for a, b in arrows() if analysis(b) - analysis(a)] == []


def test_models_know_no_document():
    models = [
        (a, b) for a, b in arrows() if layer(a) == "analyses" and a.endswith((".model", ".spec"))
    ]
    assert models
    assert [(a, b) for a, b in models if b.startswith("xlram.document")] == []
