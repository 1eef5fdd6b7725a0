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
    """Point links to the README at the home page, and turn the words after a block's language into its title.

    GitHub ignores those words, but here they would keep the block from being one.
    """
    markdown = markdown.replace("](../README.md", "](index.md")
    return re.sub(r"(?m)^```(\w+) (.+)$", r'```\1 title="\2"', markdown)
