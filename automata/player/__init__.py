"""The player: a page that shows a recorded run, live, saved or in a notebook."""

from automata.model.block import Block, require_block
from automata.player.address import Address
from automata.player.page import saved_page
from circuits.support import files

__all__ = ["write_html"]


def write_html(block: Block, path: files.FilePath) -> None:
    """Run a block and write one page that replays it, with no server and no network.

    >>> from circuits import Code
    >>> write_html(Block(Code("22F2FF22FFU"), "10", [4, 5, 6, 7]), "run.html")
    """
    require_block(block, "write_html")
    with files.replacing(path) as draft:
        draft.write_bytes(saved_page(Address(block)).encode())
