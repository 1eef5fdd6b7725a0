"""Error rates against the channel, on a logarithmic scale: which curves, and under what names."""

from __future__ import annotations

import os
import warnings
from collections.abc import Iterable, Sequence

from automata.sweeps.axes import BY_NAME, ESN0
from automata.sweeps.cells import one_line
from automata.sweeps.curves import SMALLEST, Curve, Mark, read_curves
from automata.sweeps.modulations import BPSK, QPSK
from circuits import InputError, PolarWarning
from circuits.support.errors import quote
from circuits.support.storage import files
from circuits.support.text.words import abridge, abridge_apart

SUFFIXES = (".png", ".svg", ".pdf")
_MOST_NAMES = 40  # of channels that are drawn side by side


def plot(
    results: files.FilePath | Iterable[files.FilePath],
    output: files.FilePath,
    *,
    title: str = "",
    guessing: bool = False,
) -> None:
    """Draw saved sweeps, and result files of AFF3CT, in one PNG, SVG or PDF.

    AFF3CT's decoder guesses, so with one of its files the sweeps show their `guessing` error rate too. Bit
    error rates get a second panel if a sweep has them. Sweeps by Es/N0 are drawn against Eb/N0 when another
    is by Eb/N0.

    Your own channels are drawn along the numeric field that varies, and beside ours if that field has the
    name of their axis, such as `ebn0`. If several fields vary, the one with the most values is the axis and
    the others tell the curves apart. Channels that lie along no one field stand side by side, by name.

    Args:
        results: The name of a file that `sweep` or AFF3CT wrote, or several names.
        output: The picture to write, whose name ends in .png, .svg or .pdf.
        title: A title above the plot.
        guessing: Also draw the error rate of a decoder that guesses each bit that it lacks.

    Raises:
        InputError: A file cannot be read or written, the files share no axis, or no rate is above 0.

    Examples:
        >>> from automata.sweeps import sweep
        >>> from circuits import Code
        >>> _ = sweep(Code("22F2FF22FFU"), "0.1:0.5:0.1", output="example.csv")
        >>> plot("example.csv", "example.svg", title="The worked example")
    """
    suffix = files.picture_suffix(output)
    if suffix not in SUFFIXES:
        raise InputError(f"a plot's name must end in .png, .svg or .pdf; got {quote(os.fspath(output))}")
    paths = [results] if isinstance(results, str | os.PathLike) else list(results)
    if not all(isinstance(path, str | os.PathLike) for path in paths):
        raise InputError("plot takes the names of files; give `sweep` an `output`, and plot that")
    found = [(path, curve) for path in paths for curve in read_curves(path)]
    paths, curves = [path for path, _ in found], _on_one_axis(found)
    if not any(mark.high >= SMALLEST for curve in curves for mark in curve.marks):
        raise InputError("there is no rate above 0 to draw on a logarithmic scale; sweep a worse channel")
    if any(os.path.realpath(path) == os.path.realpath(output) for path in paths):
        raise InputError(f"{output} is one of the files to draw; choose another --output")
    curves = _named_apart(curves, paths)
    ties = any(
        mark.guessing < 0.999 * mark.rate for curve in curves if not curve.guesses for mark in curve.marks
    )
    guessing = guessing or (ties and any(curve.guesses for curve in curves))
    bit_errors = any(curve.bit_marks for curve in curves if not curve.guesses)

    from automata.sweeps.figure import save_figure  # only here, so that a sweep and its workers start fast

    with files.replacing(output) as draft, warnings.catch_warnings(record=True) as caught:
        warnings.filterwarnings("always", "Glyph")
        save_figure(curves, draft, suffix, one_line(title), guessing, bit_errors)
    if suffix != ".svg" and any("Glyph" in str(warning.message) for warning in caught):
        warnings.warn(
            "the font lacks some letters of a label; an .svg shows them", PolarWarning, stacklevel=2
        )
    for path, curve in zip(paths, curves, strict=True):
        doubts = list(curve.doubts)
        if curve.assumed:
            doubts.append(f"it names no channel, so it is taken for the {curve.axis.kind.upper()} channel")
        if curve.modulation == QPSK and curve.axis == ESN0:
            doubts.append("it is of QPSK, so its Es/N0 is lowered by 3.01 dB, to one bit a symbol as in BPSK")
        if not curve.modulation.is_binary and any(other.modulation.is_binary for other in curves):
            doubts.append(f"it is of {curve.modulation}, so its gap to BPSK is not due to the code alone")
        if hidden := [mark.level for mark in curve.marks if mark.high < SMALLEST]:
            named = ", ".join(mark.channel for mark in curve.marks if mark.level in hidden)
            where = named if curve.axis == BY_NAME else curve.axis.say(hidden)
            doubts.append(f"the rate at {where} is 0 or too small to draw")
        for doubt in doubts:
            warnings.warn(f"{path}: {doubt}", PolarWarning, stacklevel=2)


def _on_one_axis(found: list[tuple[files.FilePath, Curve]]) -> list[Curve]:
    """A file of AFF3CT follows the sweeps. Among those Eb/N0 leads, being fair to codes of unlike rates."""
    if not found:
        raise InputError("plot needs at least one file to draw")
    first, leader = min(
        found,
        key=lambda item: (not item[1].axis.kind, item[1].guesses, item[1].assumed, item[1].axis == ESN0),
    )
    # No choice of files would part the curves of one file, so those are drawn together in any case.
    misfits = {path for path, curve in found if not curve.against(leader.axis)}
    fits = {path for path, curve in found if curve.against(leader.axis)}
    if misfits & fits or any(curve.axis == BY_NAME for _, curve in found):
        return _side_by_side([curve for _, curve in found])
    curves = []
    for path, curve in found:
        if not (moved := curve.against(leader.axis)):
            raise InputError(
                f"{path} holds results against {curve.axis.symbol}, and {first} against "
                f"{leader.axis.symbol}; plot them apart"
            )
        curves.append(moved)
    if leader.axis == ESN0:
        _require_like_symbols(found)
    return curves


def _side_by_side(curves: list[Curve]) -> list[Curve]:
    """The curves with a place for each channel, in which each stands a little apart from the others."""

    def name(curve: Curve, mark: Mark) -> str:
        return mark.channel or f"{curve.axis.kind.upper()}, {curve.axis.say([mark.level])}"

    names = list(dict.fromkeys(name(curve, mark) for curve in curves for mark in curve.marks))
    if len(names) > _MOST_NAMES:
        raise InputError(
            f"these {len(names):,} channels lie along no one numeric field, and at most {_MOST_NAMES} can be "
            "drawn by name; save each kind of channel in a file of its own, and let one field vary there"
        )
    sharing = [[c for c in curves if any(name(c, mark) == each for mark in c.marks)] for each in names]

    def moved(curve: Curve, mark: Mark) -> Mark:
        place = names.index(name(curve, mark))
        shift = 0.4 * ((sharing[place].index(curve) + 0.5) / len(sharing[place]) - 0.5)
        return mark._replace(level=place + shift, channel=names[place])

    return [
        curve._replace(
            axis=BY_NAME,
            code_rate=None,
            marks=[moved(curve, mark) for mark in curve.marks],
            bit_marks=tuple(moved(curve, mark) for mark in curve.bit_marks),
            channel=_kind(curve) if len(set(map(_kind, curves))) > 1 else "",
        )
        for curve in curves
    ]


def _kind(curve: Curve) -> str:
    """What a legend calls the channels of a curve."""
    own = curve.marks[0].channel.partition("(")[0]
    return curve.channel or own or curve.axis.kind.upper()


def _require_like_symbols(found: list[tuple[files.FilePath, Curve]]) -> None:
    """Es/N0 is the energy of a symbol, so it compares only curves whose symbols are alike."""
    for path, curve in found:
        unlike = [other for other, each in found if each.modulation != curve.modulation]
        if unlike and not curve.modulation.is_binary:
            remedy = "plot them apart" if curve.axis == ESN0 else "plot it beside a sweep over --ebn0"
            raise InputError(
                f"{path} holds results of {curve.modulation}, whose Es/N0 cannot be compared with that of "
                f"{unlike[0]}; {remedy}"
            )


def _named_apart(curves: list[Curve], paths: Sequence[files.FilePath]) -> list[Curve]:
    """The curves with their labels in full. Where two would read alike, each also names its file."""
    plain = "successive cancellation" * any(curve.decoder for curve in curves)  # only beside another
    has_own = any(curve.channel for curve in curves)
    labels = [
        abridge(curve.label)
        + (f" ({curve.sizes})" if curve.sizes else "")
        + (f", {abridge(_kind(curve), 60)}" if has_own else "")
        + ("" if curve.modulation == BPSK else f", {curve.modulation}")
        + (f", {abridge(decoder, 60)}" if (decoder := curve.decoder or plain * (not curve.guesses)) else "")
        for curve in curves
    ]
    alone = {label for curve, label in zip(curves, labels, strict=True) if not curve.paired}
    labels = [
        label + ", paired" * (curve.paired and label in alone)
        for curve, label in zip(curves, labels, strict=True)
    ]
    places = abridge_apart([one_line(os.fspath(path)) for path in paths], 40)
    return [
        curve._replace(label=f"{label}, in {place}" if labels.count(label) > 1 else label)
        for curve, label, place in zip(curves, labels, places, strict=True)
    ]
