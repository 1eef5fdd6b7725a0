"""`export --form vectors`: random blocks in fixed point, with what our decoder makes of them."""

import shlex
from pathlib import Path
from typing import Any

import numpy as np

from automata import batch
from automata.batch.layout import slices
from automata.batch.messages import random_messages
from automata.choosing.decoders import DecodingOptions
from automata.choosing.options import declared
from automata.cli.printing.output import note, say
from automata.cli.words.lines import chosen_order
from circuits import InputError
from circuits.formats.words import vectors
from circuits.formats.words.memory import MOST_VALUES
from circuits.lengths.fitted import chain_of, mother_of
from circuits.support.errors import LimitError
from circuits.support.running.seeds import choose_seed, random_stream
from circuits.support.running.work import working
from circuits.support.text.words import count

_VALUES_AT_ONCE = 2**20
_MESSAGE_STREAM, _NOISE_STREAM = range(2)


def export_vectors(
    options: DecodingOptions,
    folder: Path | None,
    *,
    blocks: int,
    seed: int | None,
    order: str | None,
    systematic: bool,
) -> None:
    """Draw the blocks and write the set. With the same seed, a larger set begins with the smaller one."""
    if options.given_channel.erases:
        raise InputError("test vectors need a noisy channel; give --ebn0, --esn0 or --crossover")
    scheme = options.scheme
    if not (fixed := scheme.fixed):
        raise InputError("test vectors are in fixed point; give --fixed Qi,Qc,Qf, such as --fixed 6,5,1")
    if folder is None:
        raise InputError("test vectors are four files; give their folder with --output DIR")
    options.spare_inputs(*(folder / name for name in vectors.NAMES))
    code, seed = options.chosen_any(scheme.require_batch_length), choose_seed(seed)
    mother, chain = mother_of(code), chain_of(code)
    bits = chain.message_bits if chain else scheme.message_bits(mother.bits)
    if not bits:
        raise InputError("this code has no message bits to test; utilize a leaf")
    if blocks * code.length > MOST_VALUES:
        raise LimitError(
            f"a set holds at most {MOST_VALUES:,} values, which is {MOST_VALUES // code.length:,} blocks "
            "of this code; write several sets, each with its own --seed"
        )
    mode: dict[str, Any] = {"order": chosen_order(order, options), "systematic": systematic}
    typed = shlex.join([*_typed(options), "--order", mode["order"], *["--systematic"] * systematic])
    about = (
        f"{count(blocks, 'block')} of {code.length} values and {bits} message bits; "
        f"N = {mother.length}, K = {mother.bits}; Qi,Qc,Qf = {fixed}; {mode['order']} order.",
        f"Written by: polar-automata export --form vectors {typed} --blocks {blocks} --seed {seed} "
        "--output .",
        f"Read by: polar-automata decode --soft {typed} --input {vectors.CHANNEL}",
    )
    frozen = np.isin(np.arange(mother.length), mother.frozen)
    messages, noise = random_stream(seed, _MESSAGE_STREAM), random_stream(seed, _NOISE_STREAM)
    channel, done, wrong = options.channel, 0, 0
    with (
        vectors.writing_vectors(folder, frozen, fixed.channel, about) as add,
        working("writing", lambda: done / blocks, lambda: count(done, "block")),
    ):
        for rows in slices(blocks, max(1, _VALUES_AT_ONCE // code.length)):
            sent = random_messages(messages, len(range(blocks)[rows]), bits)
            ratios = channel.transmit(batch.encode(code, sent, **mode, crc=scheme.crc), noise)
            whole = fixed.quantized(ratios).astype(np.int16)
            decoded = batch.decode(code, whole, soft=True, decoder=scheme, **mode)
            add(vectors.Blocks(whole, decoded, sent))
            done, wrong = done + len(sent), wrong + int((decoded != sent).any(axis=1).sum())
    if len(mother.leaves) < mother.length:
        note("note: the tree is pruned, so a decoder that knows only the frozen mask may decide other bits")
    say(f"Wrote {', '.join(vectors.NAMES[:-1])} and {vectors.SENT} in {folder}, from seed {seed}.")
    say(f"In {wrong:,} of {count(blocks, 'block')} the decoder's message is not the one that was sent.")


def _typed(options: DecodingOptions) -> list[str]:
    """The options that were given, as the words of a command."""
    words = []
    for name in declared(type(options)):
        for option in options.given(name):
            value = getattr(options, name)
            words += [option] if value is True else [option, str(value)]
    return words
