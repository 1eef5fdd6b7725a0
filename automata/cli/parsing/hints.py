"""What to say to someone who brings the habits of AFF3CT, Sionna, komm or 5G."""

from automata.choosing.decoders import example_of
from automata.model.decoding.registry import decoder_classes
from circuits.channels.registry import AXES, CHANNELS

_DEFAULT, *_OTHERS = decoder_classes()
_CHANNELS = ", ".join(f"`--{key} {axis.example}` ({axis.menu})" for key, axis in AXES.items())

#: Other tools' options, without their dashes, and what is done here. Examples stand in backquotes.
HINTS = {
    "N cw-size enc-cw-size block-length": (
        "N is --length, as in `--length 256 --bits 128`, and n = log₂ N is a tree's --depth"
    ),
    "K info-bits enc-info-bits src-info-bits dimension": "K is --bits, as in `--length 256 --bits 128`",
    "m M s R noise-min noise-max noise-step sim-noise-min sim-noise-max sim-noise-step sim-noise-range": (
        "a sweep takes its channels as START:STOP:STEP, as in `sweep --erasure 0.3:0.5:0.1` "
        "or `sweep --ebn0 0:2:1`"
    ),
    "e max-fe mnt-max-fe num-target-block-errors": "a sweep stops at --max-errors: `sweep --max-errors 100`",
    "t threads sim-threads": "a sweep counts in processes, as in `sweep --workers 2`",
    "C cde-type sim-cde-type": "every code is polar, so leave it out",
    "order": (
        "it renames a block's channels, so it goes where one is chosen: `run --order natural`, "
        "or order=natural in a lesson's address"
    ),
    " ".join(["chn-type channel noise-type sim-noise-type mdm-type", *(each.kind for each in CHANNELS)]): (
        f"the channel is chosen by its own option: {_CHANNELS}"
    ),
    "snr snr-db ebno ebno-db ebn0-db eb-n0 esno es-n0 sigma no": (
        "Gaussian noise is given in dB: `--ebn0 2` per message bit, or `--esn0 -1` per channel use, "
        "where Es/N0 = 1/(2σ²)"
    ),
    "crossover-probability flip-probability pb": "a binary symmetric channel is `--crossover 0.11`",
    "fb-gen-method enc-fb-gen-method fb-noise enc-fb-noise enc-fb-sigma design-snr": (
        "leaves are ranked by their Z on the channel, or at another value of it, "
        "as in `--length 256 --bits 128 --ebn0 1 --design 2.5`, "
        "or by another method's file, with --ranking"
    ),
    "fb-awgn-path enc-fb-awgn-path": "a file that ranks the leaves goes in --ranking",
    "frozen-pos frozen-bits frozen-set info-pos": (
        "--frozen takes a file or a list, as in `--length 8 --frozen 0,1,2,4`; "
        "add --marks utilized if it lists the others"
    ),
    "D dec-type dec-implem dec-polar-nodes": (
        f"{_DEFAULT.title} is the default, so leave it out; `--prune` gives its simplified form"
        + "".join(f", `{example_of(each)}` {each.title}" for each in _OTHERS)
    ),
    **{names: advice for each in decoder_classes() for names, advice in each.hints.items()},
    "puncture punctured puncturing pct-type shorten shortened shortening rate-match rate-matching E": (
        "--length takes any E and fits a mother code to it, as in `--length 200 --bits 100`; "
        "--fit chooses how, as in `--length 200 --bits 100 --fit puncturing`"
    ),
}


def hint(option: str) -> str | None:
    """What is done here in place of an unknown option. As in AFF3CT, a letter's case may matter.

    >>> hint("--k"), hint("--colour")
    ('K is --bits, as in `--length 256 --bits 128`', None)
    """
    known = {name: advice for names, advice in HINTS.items() for name in names.split()}
    name = option.lstrip("-").replace("_", "-")
    return known.get(name) or known.get(name.upper() if name in ("n", "k") else name.lower())
