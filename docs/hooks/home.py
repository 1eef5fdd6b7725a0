"""Make the README the site's home page, and adapt Markdown that was written to be read in the repository."""

import re
from pathlib import Path
from typing import Any

from mkdocs.config.defaults import MkDocsConfig
from mkdocs.structure.files import File, Files


def on_files(files: Files, config: MkDocsConfig) -> None:
    readme = (Path(config.docs_dir).parent / "README.md").read_text("utf-8")
    files.append(File.generated(config, "index.md", content=readme.replace("](docs/", "](")))


def on_page_markdown(markdown: str, **_: Any) -> str:
    """Point links to the README at the home page, and drop the word that marks a block as tested output."""
    markdown = markdown.replace("](../README.md", "](index.md")
    return re.sub(r"(?m)^```text output$", "```text", markdown)
