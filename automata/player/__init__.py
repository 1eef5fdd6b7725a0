"""The player: a page that shows a recorded run, live, saved or in a notebook."""

from automata.engine.replay import Run
from automata.player.page import page_of
from circuits.support.storage import files

__all__ = ["write_html"]


def write_html(block: Run, path: files.FilePath) -> None:
    """Run a block and write one web page that replays it, with no server and no network.

    Args:
        block: The block, or a simulation, a result or a record. A run with your own devices needs one of the
            last three.
        path: The HTML file to write.

    Raises:
        InputError: The file cannot be written.
        LimitError: The run is too large for a page.

    Examples:
        >>> from automata import Block
        >>> from circuits import Code
        >>> write_html(Block(Code("22F2FF22FFU"), "10", [4, 5, 6, 7]), "run.html")
    """
    with files.replacing(path) as draft:
        draft.write_bytes(page_of(block).encode())
