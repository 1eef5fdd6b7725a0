"""The address of a live page: the whole state, as the text after `#`. Its keys are the commands' options."""

from __future__ import annotations

from dataclasses import dataclass
from urllib.parse import parse_qsl, urlencode

from automata.model.block import Block
from circuits import Code
from circuits.support import limits, values
from circuits.support.errors import InputError, LimitError, quote
from circuits.support.words import ranges
from circuits.trees.growth import WORKED_EXAMPLE, GrowthRule

VERSION = 1

_OF_THE_CODE = ("code", "depth", "epsilon", "length", "bits", "prune")
_OF_THE_BLOCK = ("erasure", "message", "erase", "seed", "keep-going", "systematic")
_OF_THE_VIEW = ("step", "predict", "lesson", "page")
KEYS = ("v", *_OF_THE_CODE, *_OF_THE_BLOCK, *_OF_THE_VIEW)

DEEPEST_RULE = 16  # a tree may stop short of n, so n may pass the depth of the longest code shown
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

    def __post_init__(self) -> None:
        require_player_length(self.block.code.length)

    @classmethod
    def of(cls, fields: Fields) -> Address:
        """What the fields leave open is drawn, and with no code it is the paper's worked example."""
        erasure = values.probability(fields.get("erasure", 0.5))
        code, rule = _code(fields, erasure)
        require_player_length(code.length)
        if _flag(fields, "prune"):
            code, rule = code.prune(), None
        block = Block.draw(
            code,
            message=fields.get("message"),
            erased=fields.get("erase"),
            erasure=erasure,
            seed=number(fields, "seed"),
            keep_going=_flag(fields, "keep-going"),
            systematic=_flag(fields, "systematic"),
        )
        step, predict = fields.get("step", "0"), _flag(fields, "predict")
        return cls(block, rule, step, predict, fields.get("lesson"), page_number(fields))

    def fields(self) -> Fields:
        block, rule = self.block, self.rule
        fields = {
            "v": VERSION,
            "code": None if rule else block.code,
            "depth": rule and rule.depth,
            "epsilon": rule and rule.epsilon,
            "erasure": block.erasure,
            "message": block.message,
            "erase": ranges(block.erased),
            "keep-going": 1 if block.keep_going else None,
            "systematic": 1 if block.systematic else None,
            "lesson": self.lesson,
            "page": self.page if self.lesson else None,
            "predict": 1 if self.predict else None,
            "step": self.step,
        }
        return {key: str(value) for key, value in fields.items() if value is not None}

    def __str__(self) -> str:
        return urlencode(self.fields(), safe=",")


def read_fields(text: str) -> Fields:
    """The keys and values of an address, which must all be known to this version."""
    pairs = [(key.strip().lower(), value) for key, value in parse_qsl(text, keep_blank_values=True)]
    fields = dict(pairs)
    if (number(fields, "v") or 0) > VERSION:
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
    return any(key in fields for key in (*_OF_THE_CODE, *_OF_THE_BLOCK))


def require_player_length(length: int) -> None:
    limits.require_length(length, limits.DRAWING_LENGTH, "the player", _INSTEAD)


def number(fields: Fields, key: str) -> int | None:
    if key not in fields:
        return None
    if not (text := fields[key].strip()).isdecimal() or len(text) > 100:
        raise InputError(f"{key} must be a whole number; got {quote(text)}")
    return int(text)


def page_number(fields: Fields) -> int:
    page = number(fields, "page")
    return 1 if page is None else page


def _flag(fields: Fields, key: str) -> bool:
    text = fields.get(key, "0").strip().lower()
    if text not in ("", "1", "true", "0", "false"):
        raise InputError(f"{key} must be 1 or 0; got {quote(text)}")
    return text in ("", "1", "true")


def _code(fields: Fields, erasure: float) -> tuple[Code, GrowthRule | None]:
    ways = [
        [key for key in way if key in fields] for way in (["code"], ["depth", "epsilon"], ["length", "bits"])
    ]
    if len(given := [way[0] for way in ways if way]) > 1:
        raise InputError(f"{given[0]} and {given[1]} each choose a code; give only one of them")
    if "code" in fields:
        return Code(fields["code"]), None
    length, bits = number(fields, "length"), number(fields, "bits")
    if length is not None and bits is not None:
        require_player_length(length)
        return Code.classical(length, bits, erasure), None
    if length is not None or bits is not None:
        raise InputError("a classical code needs both length and bits")
    if not given:
        return Code(WORKED_EXAMPLE.grow()), WORKED_EXAMPLE if erasure == WORKED_EXAMPLE.erasure else None
    rule = GrowthRule.of(erasure, number(fields, "depth"), fields.get("epsilon"))
    if rule.depth > DEEPEST_RULE:
        raise LimitError(
            f"n = {quote(rule.depth)} is past the limit for the player, which shows up to "
            f"N = {limits.DRAWING_LENGTH}; {_INSTEAD}"
        )
    return Code(rule.grow()), rule
