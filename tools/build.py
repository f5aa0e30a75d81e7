"""Rebuild the generated files: templates, samples and the reference of names.

python -m tools.build
"""

from collections.abc import Iterator
from pathlib import Path

from tools.reference import reference_pages
from xlram.analyses import GLOSSARY
from xlram.saving import template_workbook
from xlram.templates import TEMPLATES

ROOT = Path(__file__).parents[1]
FOLDERS = ("templates", "samples", "docs/reference")


def generated() -> Iterator[tuple[str, bytes]]:
    """Each generated file's path in the project, and its content."""
    for name, template in TEMPLATES.items():
        yield f"samples/{name}.xlsx", template_workbook(template, GLOSSARY, True, "en")
        if not template.variant:
            yield f"templates/{name}.xlsx", template_workbook(template, GLOSSARY, False, "en")
            yield f"templates/ko/{name}.xlsx", template_workbook(template, GLOSSARY, False, "ko")
    for name, text in reference_pages(GLOSSARY):
        yield f"docs/reference/{name}.md", text.encode()


def main() -> None:
    for name, content in generated():
        path = ROOT / name
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_bytes(content)


if __name__ == "__main__":
    main()
