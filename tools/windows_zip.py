"""Build the zip that runs xlram on Windows with nothing installed.

python -m tools.windows_zip [-o FILE] [--wheel FILE]

It needs a network, and micromamba to fetch conda-forge's Python for Windows.
"""

import argparse
import compileall
import html
import json
import re
import shutil
import subprocess
import sys
import tempfile
import zipfile
from pathlib import Path
from py_compile import PycInvalidationMode

from markdown_it import MarkdownIt

from xlram.version import VERSION

ROOT = Path(__file__).parents[1]
# The builder's own, so that it can compile the modules: the zip may be unpacked read-only.
PYTHON = "{}.{}".format(*sys.version_info)
ONLY_ON_WINDOWS = ("colorama", "tzdata")  # pip judges such needs by the machine that it runs on
UNUSED = (
    *("conda-meta", "include", "libs", "Library", "Scripts", "Tools", "bin", "etc", "share"),
    *(
        f"Lib/{name}"
        for name in ("ensurepip", "idlelib", "lib2to3", "test", "tkinter", "turtledemo", "venv")
    ),
    *("DLLs/_test*", "DLLs/_tkinter*", "Lib/site-packages/bin", "Lib/site-packages/pip*"),
    *(
        "**/*.pdb",
        "**/*.lib",
        "**/*.pyi",
        "**/*.h",
        "**/*.pxd",
        "**/*.pyx",
        "**/__pycache__",
        "Lib/site-packages/*/**/tests",
    ),
    *("tcl*.dll", "tk*.dll"),
)
PAGE = """<!doctype html><meta charset="utf-8"><title>{title}</title>
<style>body{{font:16px/1.5 "Segoe UI","Malgun Gothic",sans-serif;max-width:56em;margin:2em auto}}
td,th{{border:1px solid #ccc;padding:.2em .6em}}table{{border-collapse:collapse}}
pre{{background:#f4f4f4;padding:.6em;overflow:auto}}img{{max-width:100%}}</style>
{body}"""


def run(*command: object) -> None:
    subprocess.run(list(map(str, command)), check=True, stdout=subprocess.DEVNULL)


def add_python(home: Path, licenses: Path, scratch: Path) -> None:
    run(
        *("micromamba", "create", "--quiet", "--yes", "--root-prefix", scratch / "mamba"),
        *("--prefix", home, "--platform", "win-64", "--channel", "conda-forge", f"python={PYTHON}"),
    )
    for record in home.glob("conda-meta/*.json"):
        package = json.loads(record.read_text(encoding="utf-8"))
        if (texts := Path(package["extracted_package_dir"], "info", "licenses")).is_dir():
            shutil.copytree(texts, licenses / package["name"])
    # Beside python.exe, Windows finds them with nothing on PATH.
    for library in home.glob("Library/bin/*.dll"):
        if not (home / library.name).exists():
            shutil.move(library, home)
    if sys.platform != "win32":  # packages of pure Python were laid out as for this machine
        shutil.rmtree(home / "lib" / f"python{PYTHON}", ignore_errors=True)


def add_xlram(packages: Path, licenses: Path, wheel: Path | None, scratch: Path) -> None:
    pip = (sys.executable, "-m", "pip", "--quiet", "--disable-pip-version-check")
    if wheel is None:  # setuptools writes beside the sources, so it gets a copy of them
        shutil.copytree(ROOT / "xlram", scratch / "source" / "xlram")
        for name in ("pyproject.toml", "README.md"):
            shutil.copy(ROOT / name, scratch / "source")
        run(*pip, "wheel", "--no-deps", "--wheel-dir", scratch, scratch / "source")
        (wheel,) = scratch.glob("xlram-*.whl")
    run(
        *(
            *pip,
            "install",
            "--no-compile",
            "--upgrade",
            "--target",
            packages,
            "--only-binary",
            ":all:",
        ),
        *("--platform", "win_amd64", "--python-version", PYTHON, wheel, *ONLY_ON_WINDOWS),
    )
    for info in packages.glob("*.dist-info"):
        (info / "direct_url.json").unlink(missing_ok=True)  # a path on the builder's machine
        texts = [
            p
            for p in info.rglob("*")
            if p.is_file()
            and re.search("licen[sc]e|copying|notice", str(p.relative_to(info)), re.I)
        ]
        for text in texts or [info / "METADATA"]:
            copy = licenses / info.name.partition("-")[0] / text.relative_to(info)
            copy.parent.mkdir(parents=True, exist_ok=True)
            shutil.copy(text, copy)


def trim(home: Path) -> None:
    for pattern in UNUSED:
        for path in list(home.glob(pattern)):
            shutil.rmtree(path) if path.is_dir() else path.unlink(missing_ok=True)


def add_manual(folder: Path) -> None:
    """As web pages, since Windows has no program that shows Markdown."""
    shutil.copytree(ROOT / "docs", folder / "docs")
    shutil.copy(ROOT / "README.md", folder)
    markdown = MarkdownIt("commonmark").enable("table")
    for page in [folder / "README.md", *(folder / "docs").rglob("*.md")]:
        text = page.read_text(encoding="utf-8")
        body = re.sub(r'(href="[^":]*)\.md\b', r"\1.html", markdown.render(text))
        body = re.sub(
            r"<(h[1-3])>(.*?)</h", lambda m: f'<{m[1]} id="{anchor(m[2])}">{m[2]}</h', body
        )
        title = html.escape(text.partition("\n")[0].lstrip("# "))
        page.with_suffix(".html").write_text(PAGE.format(title=title, body=body), encoding="utf-8")
        page.unlink()


def anchor(heading: str) -> str:
    return re.sub(r"[^\w\- ]", "", re.sub("<.*?>", "", heading).lower()).replace(" ", "-")


def build(target: Path, wheel: Path | None) -> None:
    with tempfile.TemporaryDirectory() as temporary:
        scratch = Path(temporary)
        folder = scratch / "xlram"
        home, licenses = folder / "python", folder / "licenses"
        add_python(home, licenses, scratch)
        add_xlram(home / "Lib" / "site-packages", licenses, wheel, scratch)
        trim(home)
        # Unpacking changes the files' times, which would make the compiled copies look stale.
        mode = PycInvalidationMode.UNCHECKED_HASH
        compileall.compile_dir(
            home / "Lib", quiet=2, workers=0, stripdir=str(folder), invalidation_mode=mode
        )
        for name in ("templates", "samples", "examples"):
            skipped = shutil.ignore_patterns("*.result*") if name == "samples" else None
            shutil.copytree(ROOT / name, folder / name, ignore=skipped)
        add_manual(folder)
        shutil.copy(ROOT / "windows" / "xlram-drop.bat", folder / "xlram.bat")
        target.parent.mkdir(parents=True, exist_ok=True)
        with zipfile.ZipFile(target, "w", zipfile.ZIP_DEFLATED, strict_timestamps=False) as archive:
            for path in sorted(each for each in folder.rglob("*") if each.is_file()):
                archive.write(path, path.relative_to(scratch))
            unpacked = sum(entry.file_size for entry in archive.infolist())
    packed = target.stat().st_size
    print(f"Wrote {target}: {packed / 1e6:.0f} MB, and {unpacked / 1e6:.0f} MB unpacked.")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("-o", type=Path, default=Path("dist", f"xlram-{VERSION}-windows.zip"))
    parser.add_argument("--wheel", type=Path, help="xlram's wheel, if it is built already")
    arguments = parser.parse_args()
    if not shutil.which("micromamba"):
        sys.exit("Install micromamba, which fetches Windows' Python.")
    build(arguments.o, arguments.wheel)


if __name__ == "__main__":
    main()
