"""The one page that shows every section. It refers to the files beside it, and to nothing else."""

from collections.abc import Iterator, Sequence
from html import escape
from importlib.resources import files

from automata.paper.printed import CITATION
from automata.paper.section import Section, Table

VERSION = "polar-automata paper 1"
_MOST_ROWS_OPEN = 8


def verdict(sections: Sequence[Section]) -> str:
    checks = [check.ok for section in sections for check in section.checks]
    return (
        f"All {len(checks)} checks hold."
        if all(checks)
        else f"{checks.count(False)} of {len(checks)} checks FAILED."
    )


def page(sections: Sequence[Section]) -> str:
    style = files("automata.paper").joinpath("page.css").read_text(encoding="utf-8")
    links = "".join(f'<li><a href="#{each.name}">{escape(each.title)}</a></li>' for each in sections)
    body = "\n".join(line for section in sections for line in _section(section))
    return f"""<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta name="generator" content="{VERSION}">
<title>Pruned polar codes, recomputed</title>
<style>{style}</style>
<main>
<h1>Pruned polar codes, recomputed</h1>
<p>The tables and figures of {escape(CITATION)}, beside ours. <strong>{verdict(sections)}</strong></p>
<nav><ol>{links}</ol></nav>
{body}
</main>
</html>
"""


def _section(section: Section) -> Iterator[str]:
    name, title = section.name, escape(section.title)
    yield f'<section id="{name}"><h2>{title}</h2><p>{escape(section.text)}</p><ul class="checks">'
    for claim, ok in section.checks:
        yield f'<li class="{"ok" if ok else "failed"}">{"✓" if ok else "✗ Failed:"} {escape(claim)}</li>'
    yield "</ul>"
    if section.plot is not None:
        yield f'<img class="plot" src="{name}.svg" alt="Plot: {title}">'
    if section.printed:
        state = " open" * (len(section.table.rows) <= _MOST_ROWS_OPEN)
        yield f"<details{state}><summary>The table</summary>{_table(section.table)}</details>"
    yield f'<p class="data"><a href="{name}.csv">{name}.csv</a></p><div class="panels">'
    for caption, pictures in section.panels:
        images = "".join(f'<img src="{file}" alt="{escape(caption)}">' for file in pictures)
        yield f"<figure><figcaption>{escape(caption)}</figcaption><div>{images}</div></figure>"
    yield "</div></section>"


def _table(table: Table) -> str:
    head = "".join(f"<th>{escape(column.heading)}</th>" for column in table.columns)
    rows = ("".join(f"<td>{escape(cell)}</td>" for cell in row) for row in table.cells())
    return f"<table><tr>{head}</tr>{''.join(f'<tr>{row}</tr>' for row in rows)}</table>"
