"""Many frames in one go: the pages of a PDF, Beamer's overlays, numbered pictures, or an animated GIF."""

from collections.abc import Iterator, Sequence
from contextlib import ExitStack
from itertools import chain
from pathlib import Path

from circuits.drawing import tikz
from circuits.drawing.shapes import Picture
from circuits.drawing.writing import extension, spell
from circuits.support import limits
from circuits.support.errors import InputError, LimitError
from circuits.support.running.work import working
from circuits.support.storage import files, streams

_NUMBERED = (".svg", ".png")


def require_many(path: Path) -> None:
    """Refuse a file that cannot take many frames."""
    if extension(path) == ".graphml":
        raise InputError("GraphML holds one step; give --step one number, or write a picture")
    if extension(path) in _NUMBERED and streams.descriptor(path) is not None:
        raise InputError(f"numbered pictures cannot be written to {path}; give a file name")


def require_frames(frames: int, rows: int = 1) -> None:
    most = max(1, min(limits.FRAMES, limits.FRAME_ROWS // rows))
    if frames > most:
        size = f" for a picture of {rows:,} rows" if most < limits.FRAMES else ""
        raise LimitError(
            f"{frames:,} frames are past the limit of {most:,}{size}; "
            "give --step a shorter range, such as 20-30 or phases:20-30"
        )


def paths(path: Path, steps: Sequence[int], last_step: int) -> list[Path]:
    """The files that the frames of these steps go to.

    >>> [each.name for each in paths(Path("run.svg"), [9, 10], 100) + paths(Path("run.pdf"), [9, 10], 100)]
    ['run-009.svg', 'run-010.svg', 'run.pdf']
    """
    if extension(path) not in _NUMBERED:
        return [path]
    return [path.with_stem(f"{path.stem}-{step:0{len(str(last_step))}}") for step in steps]


def write(pictures: Iterator[Picture], frames: int, targets: Sequence[Path]) -> None:
    """Write `frames` pictures to their `paths`. No file takes its place before all are drawn."""
    kind, done = extension(targets[0]), 0

    def counted() -> Iterator[Picture]:
        nonlocal done
        for picture in pictures:
            yield picture
            done += 1

    with working("drawing", lambda: done / frames), ExitStack() as stack:
        drafts = [stack.enter_context(files.replacing(target)) for target in targets]
        if kind in _NUMBERED:
            for draft, picture in zip(drafts, counted(), strict=True):
                draft.write_bytes(spell(picture, kind))
        else:
            drafts[0].write_bytes(_together(counted(), kind))


def _together(pictures: Iterator[Picture], kind: str) -> bytes:
    if kind in (".tex", ".tikz"):
        return (tikz.beamer if kind == ".tex" else tikz.overlays)(list(pictures)).encode()
    from circuits.drawing import sheet  # Matplotlib is slow to import

    if kind == ".gif":
        return sheet.gif(pictures)
    first = next(pictures)
    return sheet.pdf_pages(chain([first], pictures), first.title)
