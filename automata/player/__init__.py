"""The player: a page that shows a recorded run, live, saved or in a notebook."""

from automata.engine.replay import Run
from automata.player.page import page_of
from circuits.support.storage import files

__all__ = ["write_html"]


def write_html(block: Run, path: files.FilePath) -> None:
    """Run a block and write one page that replays it, with no server and no network.

    In place of the block it takes a simulation, a result or a record, which a run with own devices needs.

    >>> from automata import Block
    >>> from circuits import Code
    >>> write_html(Block(Code("22F2FF22FFU"), "10", [4, 5, 6, 7]), "run.html")
    """
    with files.replacing(path) as draft:
        draft.write_bytes(page_of(block).encode())
