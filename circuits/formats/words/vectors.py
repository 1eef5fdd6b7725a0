"""Writing a set of test vectors for a hardware decoder: four files that a Verilog test bench loads."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from circuits.formats.words.radix import VECTORS, VERSION
from circuits.formats.words.writing import as_text
from circuits.support.storage import files

NAMES = CHANNEL, FROZEN, DECODED, SENT = "channel.mem", "frozen.mem", "decoded.mem", "sent.mem"
_DIGITS = np.frombuffer(b"0123456789abcdef", np.uint8)


class Blocks(NamedTuple):
    """Some blocks of a set, with a row for each."""

    channel: NDArray[Any]  # whole numbers
    decoded: NDArray[Any]  # 0, 1, or 2 where the decoder gave up
    sent: NDArray[Any]


def as_hexadecimal(words: NDArray[Any], bits: int) -> str:
    """A line for each row of `words`, in two's complement of this many `bits`.

    >>> as_hexadecimal(np.array([[5, -1, -15]]), 5)
    '05 1f 11\\n'
    """
    digits, unsigned = (bits + 3) // 4, words.astype(np.int32) & (1 << bits) - 1
    text = np.full((*words.shape, digits + 1), ord(" "), np.uint8)
    for place in range(digits):
        text[..., digits - 1 - place] = _DIGITS[unsigned >> 4 * place & 15]
    text[:, -1, -1] = ord("\n")
    return text.tobytes().decode()


@contextmanager
def writing_vectors(
    folder: Path, frozen: NDArray[np.bool_], bits: int, about: Sequence[str]
) -> Iterator[Callable[[Blocks], None]]:
    """Give a function that adds blocks to the set in `folder`. No file changes unless all four are written.

    `frozen` is the mask, `bits` is the width of a channel's value, and `about` has lines for each comment.
    """
    contents = {
        CHANNEL: f"For $readmemh: the channel's values, a block a line, in two's complement of {bits} bits.",
        FROZEN: "For $readmemb: the mask of u, a bit a line from u0 on. 1 marks a frozen bit.",
        DECODED: "For $readmemb: each decoded message, first bit leftmost. It is all x if its CRC failed.",
        SENT: "For $readmemb: each message that was sent, first bit leftmost.",
    }
    with _folder(folder), ExitStack() as stack:
        drafts = {name: stack.enter_context(files.replacing(folder / name)) for name in NAMES}

        def write(name: str, text: str) -> None:
            with files.reporting("write", folder / name), drafts[name].open("ab") as file:
                file.write(text.encode(errors="replace"))

        def add(blocks: Blocks) -> None:
            write(CHANNEL, as_hexadecimal(blocks.channel, bits))
            write(DECODED, as_text(blocks.decoded).replace("?", "x"))
            write(SENT, as_text(blocks.sent))

        for name, content in contents.items():
            comment = (f"{VECTORS} {VERSION}", content, *about)
            write(name, "".join(f"// {' '.join(line.splitlines())}\n" for line in comment))
        write(FROZEN, as_text(frozen.astype(np.uint8)[:, np.newaxis]))
        yield add


@contextmanager
def _folder(path: Path) -> Iterator[None]:
    """Make the folder, and take it away again if it is new and the work fails."""
    with files.reporting("make the folder", path):
        new = [each for each in (path, *path.parents) if not each.exists()]
    files.make_folder(path)
    try:
        yield
    except BaseException:
        with suppress(OSError):
            for each in new:
                each.rmdir()
        raise
