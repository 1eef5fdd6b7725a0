"""The address of a live page: the whole state, as the text after `#`. Its keys are the commands' options."""

from __future__ import annotations

from dataclasses import dataclass, field
from urllib.parse import parse_qsl, urlencode

from automata.choosing.blocks import BlockOptions, spelled
from automata.choosing.options import read_flag
from automata.model.blocks.block import Block
from automata.model.decoding.base import PASSES
from automata.model.decoding.registry import decoder_classes
from circuits.support import limits
from circuits.support.errors import InputError, LimitError, quote
from circuits.support.text import values
from circuits.trees.growth import GrowthRule

VERSION = 3
#: An address with only these keys has version 1, which release 1.0.0 reads.
FIRST_KEYS = {
    *("code", "depth", "epsilon", "erasure", "message", "erase", "keep-going", "systematic"),
    *("lesson", "page", "predict", "step"),
}
#: An address has version 3 if it has one of these keys, or names a decoder that passes again. Release 1.1.0
#: reads any other.
THIRD_KEYS = ("fit", "5g", "fixed")
THIRD_DECODERS = [each.name for each in decoder_classes() if PASSES in each.knobs]

_OF_THE_BLOCK = BlockOptions.address_keys()
#: The keys that a decoder's panel acts on, each with a check of its value.
PANEL_KEYS = {key: check for each in decoder_classes() for key, check in each.view_keys.items()}
_SETTINGS = ("view", "n", "z", "pace", *PANEL_KEYS)  # the page alone acts on these
_OF_THE_VIEW = ("step", "predict", "lesson", "page", *_SETTINGS)
KEYS = ("v", *_OF_THE_BLOCK, *_OF_THE_VIEW)

DEEPEST_RULE = 16  # a tree may stop short of n, so n may pass the depth of the longest code shown
_MOST_PASSES, _MOST_ROWS = 64, 2**12  # a page holds every pass, so N times the passes has a limit too
_MOST_SENT = 2**11  # an address may have to list a ratio for each
_INSTEAD = "`run`, `step` and `explain` take longer codes"

Fields = dict[str, str]


@dataclass(frozen=True)
class Address:
    """A block, and where the player stands in it.

    >>> address = Address.of(read_fields("code=2fu&message=1&erase=0&step=6"))
    >>> print(address)
    v=1&code=2FU&erasure=0.5&message=1&erase=0&step=6
    """

    block: Block
    rule: GrowthRule | None = None  # that grew the code, and grows another when Z changes
    step: str = "0"
    predict: bool = False
    lesson: str | None = None
    page: int = 1
    settings: tuple[tuple[str, str], ...] = ()
    warnings: tuple[str, ...] = field(default=(), compare=False)  # about the keys that it was read from

    def __post_init__(self) -> None:
        require_player_length(self.block.code.length)
        if (sent := self.block.sent_code.length) > _MOST_SENT:
            raise LimitError(f"E = {sent:,} is past the limit of {_MOST_SENT:,} for the player; {_INSTEAD}")
        _require_few_passes(self.block)

    @classmethod
    def of(cls, fields: Fields) -> Address:
        """What the fields leave open is drawn, and with no code it is the paper's worked example."""
        warnings: list[str] = []
        options = BlockOptions.from_address(fields, warnings.append)
        options.refuse_idle_processors()
        if (rule := options.asked_rule) and rule.depth > DEEPEST_RULE:
            raise LimitError(
                f"n = {quote(rule.depth)} is past the limit for the player, which shows up to "
                f"N = {limits.DRAWING_LENGTH}; {_INSTEAD}"
            )
        block = options.chosen_block(require_player_length)
        step, predict = fields.get("step", "0"), read_flag(fields.get("predict", "0"), "predict")
        lesson, page = fields.get("lesson"), page_number(fields)
        return cls(block, options.rule, step, predict, lesson, page, _settings(fields), tuple(warnings))

    @classmethod
    def chosen_by(cls, options: BlockOptions) -> Address:
        """The start of the block that a command's options choose."""
        block, rule = options.chosen_block(require_player_length), options.rule
        return cls(block, rule if rule and rule.depth <= DEEPEST_RULE else None)

    def fields(self) -> Fields:
        fields = {
            **spelled(self.block, self.rule),
            "lesson": self.lesson,
            "page": self.page if self.lesson else None,
            "predict": 1 if self.predict else None,
            **dict(self.settings),
            "step": self.step,
        }
        given = {key: str(value) for key, value in fields.items() if value is not None}
        is_third = given.get("decoder") in THIRD_DECODERS or any(key in given for key in THIRD_KEYS)
        version = 1 if FIRST_KEYS.issuperset(given) else 3 if is_third else 2
        return {"v": str(version), **given}

    def __str__(self) -> str:
        return urlencode(self.fields(), safe=",")


def _settings(fields: Fields) -> tuple[tuple[str, str], ...]:
    given = {key: fields[key].strip().lower() for key in _SETTINGS if key in fields}
    values.choice(given.get("view"), "view", None, "circuit", "decoder", "textbook", "polarization")
    values.choice(given.get("pace"), "pace", None, "phase", "step")
    for key, check in PANEL_KEYS.items():
        if key in given:
            check(given[key])
    if "n" in given:
        given["n"] = str(values.whole(_number(given, "n"), "n", most=20))
    if "z" in given:
        values.probability(given["z"], "z")
    return tuple(given.items())


def read_fields(text: str) -> Fields:
    """The keys and values of an address, which must all be known to this version."""
    pairs = [(key.strip().lower(), value) for key, value in parse_qsl(text, keep_blank_values=True)]
    fields = dict(pairs)
    if (_number(fields, "v") or 0) > VERSION:
        raise InputError(
            f"the address has format version {quote(fields['v'])}, and this program reads up to {VERSION}; "
            "upgrade polar-automata"
        )
    for key, value in pairs:
        if key not in KEYS:
            raise InputError(f"the address has the unknown key {quote(key)}; the keys are {', '.join(KEYS)}")
        if value != fields[key]:
            raise InputError(f"the address gives {key} twice; keep one")
    return fields


def chooses_block(fields: Fields) -> bool:
    return any(key in fields for key in _OF_THE_BLOCK)


def require_player_length(length: int) -> None:
    limits.require_length(length, limits.DRAWING_LENGTH, "the player", _INSTEAD)


def most_passes_shown(length: int) -> int:
    return min(_MOST_PASSES, _MOST_ROWS // length)


def _require_few_passes(block: Block) -> None:
    """A decoder that needs no limit stops by itself, after a few passes."""
    length, passes = block.code.length, block.scheme.most_passes(block.medium.erases) or 1
    if passes > most_passes_shown(length):
        raise LimitError(
            f"{passes:,} passes at N = {length} are past the limit for the player, which shows up to "
            f"{most_passes_shown(length)} at that length; `run`, `step` and `explain` take more"
        )


def _number(fields: Fields, key: str) -> int | None:
    return values.typed_whole(fields[key], key) if key in fields else None


def page_number(fields: Fields) -> int:
    page = _number(fields, "page")
    return 1 if page is None else page
