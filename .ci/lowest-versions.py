"""Print each lower bound that a user meets in pyproject.toml as an exact version, one on a line."""

import sys
import tomllib
from pathlib import Path

project = tomllib.loads(Path("pyproject.toml").read_text("utf-8"))["project"]
for_developers = {"dev", "docs", "peers"}
extras = [needs for name, needs in project["optional-dependencies"].items() if name not in for_developers]
for needs in (project["dependencies"], *extras):
    for need in needs:
        if ">=" not in need:
            sys.exit(f"error: {need} has no lower bound in pyproject.toml")
        print(need.replace(">=", "==", 1))
