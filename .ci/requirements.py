"""Print the project's dependencies; with --lowest, each at the oldest version allowed."""

import re
import sys
import tomllib
from pathlib import Path

settings = tomllib.loads((Path(__file__).parents[1] / "pyproject.toml").read_text(encoding="utf-8"))
for requirement in settings["project"]["dependencies"]:
    if "--lowest" in sys.argv:
        requirement, bounds = re.subn(r">=([\d.]+)[^;]*", r"==\1", requirement, count=1)
        if not bounds:
            sys.exit(f"{requirement} states no lowest version.")
    print(requirement)
