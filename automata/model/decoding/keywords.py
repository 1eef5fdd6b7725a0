"""Turns what a caller gives, such as a decoder's name with keywords, into a `Scheme`."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from dataclasses import replace
from functools import cache
from typing import Any

from automata.model.decoding.base import CRC, Decoder, Knob, Scheme, Use
from automata.model.decoding.own import OwnDecoder, SavedDecoder
from automata.model.decoding.registry import DECODERS, DEFAULT, decoder_class, decoder_classes, knobs
from circuits.support.errors import InputError, quote

#: A function that spells an option's key as the user would type it, for messages.
Spell = Callable[[str], str]


class Name(str):
    """The name of a decoder, which remembers the decoder. So a copy of a block keeps all its settings."""

    scheme: Scheme

    @classmethod
    def of(cls, scheme: Scheme) -> Name:
        name = cls(scheme.name)
        name.scheme = scheme
        return name


def scheme_of(
    decoder: Decoder | str | None = None,
    keywords: Mapping[str, Any] | None = None,
    *,
    erases: bool | None = None,
    use: Use = Use.DECODING,
    spell: Spell = "--{}".format,
    noise: str = "a noisy channel",
) -> Scheme:
    """Build the decoder that the arguments choose, and refuse settings that do not go together.

    Args:
        decoder: A decoder, or the name of one. With the default, a keyword may choose another.
        keywords: The values of knobs by their keywords, where None and False mean that one was not given.
        erases: Whether the channel only erases, if that is known.
        use: What the decoder is wanted for.
        spell: How the options are named in a message.
        noise: How a message asks for a noisy channel.

    >>> scheme_of("sc", {"crc": "crc6"}).keys
    {'list': 1, 'crc': 'crc6'}
    """
    keywords = keywords or {}
    if isinstance(decoder, Name):
        decoder, keywords = _inherited(decoder.scheme, keywords)
    given = {
        knob: knob.of_keyword(value, spell(knob.key))
        for field, value in keywords.items()
        if value is not None and value is not False
        for knob in [_knob(field)]
    }
    scheme = _named(decoder, given, spell) if isinstance(decoder, str | None) else _set(decoder, given, spell)
    scheme.check(spell)
    for knob in scheme.settings:
        if knob.use > max(use, Use.DECODING):
            raise InputError(f"{spell(knob.key)} is only for counting errors, as a sweep does; leave it out")
        if erases and knob.on_erasures:
            raise InputError(f"{spell(knob.key)} needs {noise}; {knob.on_erasures}")
    if erases is False and scheme.on_noise:
        raise InputError(f"the decoder {scheme.name} is for erasures; {scheme.on_noise}")
    return scheme


def keywords_in(keys: Mapping[str, Any], spell: Spell) -> dict[str, Any]:
    """The values of the knobs among the `keys` of options, an address or a trace, by their keywords."""
    return {
        field: knob.read(keys[knob.key], spell(knob.key))
        for field, knob in knobs().items()
        if keys.get(knob.key) is not None
    }


def _knob(field: str) -> Knob:
    if field not in knobs():
        raise InputError(f"no decoder takes {field}")
    return knobs()[field]


def _inherited(scheme: Scheme, keywords: Mapping[str, Any]) -> tuple[Decoder | str, Mapping[str, Any]]:
    """The decoder and keywords for a copy of a block, in which some keywords may have been changed."""
    own = {knob.field: value for knob, value in scheme.settings.items()}
    if all((value or None) == own.get(field) for field, value in keywords.items()):
        return scheme, {}
    if isinstance(scheme, OwnDecoder):
        return scheme.guest.thing, keywords
    if isinstance(scheme, SavedDecoder):
        return SavedDecoder(scheme.name), keywords
    return scheme.keys.get("decoder", DEFAULT), own | dict(keywords)


def _named(name: str | None, given: Mapping[Knob, Any], spell: Spell) -> Scheme:
    word = DEFAULT if name is None else name.strip().lower()
    if word not in DECODERS:
        word = next((each.name for each in decoder_classes() if word in each.aliases), word)
    if word not in DECODERS:
        *others, last = (f"{each.name} ({each.title})" for each in decoder_classes())
        raise InputError(f"{spell('decoder')} must be {', '.join(others)} or {last}; got {quote(name)}")
    if not given and word == DEFAULT:
        return _without_settings(word)
    kind, fields = decoder_class(word), {knob.field: value for knob, value in given.items()}
    if word == DEFAULT and not set(given) <= set(kind.knobs):
        kind = next((each for each in decoder_classes() if fields.keys() & set(each.chosen_by)), kind)
        fields = {**kind.unnamed, **fields}
    _require_knobs(kind.name, kind.knobs, given, spell)
    for knob in kind.needs():
        if knob.field not in fields:
            such_as = "".join(f", such as {each}" for each in knob.examples[:1])
            raise InputError(f"the decoder {kind.name} needs a value for {spell(knob.key)}{such_as}")
    return kind(**fields)


@cache
def _without_settings(name: str) -> Scheme:
    """The decoder of this name with default settings. It is frozen, so all callers share one."""
    return decoder_class(name)()


def _set(decoder: object, given: Mapping[Knob, Any], spell: Spell) -> Scheme:
    """Apply the keywords to a decoder that was given as an object, and wrap it if it is a user's."""
    if isinstance(decoder, type):
        name = decoder.__name__
        raise InputError(f"the decoder {name} is a class; make one of it, as in {name}()")
    if not isinstance(decoder, Decoder):
        raise InputError(
            f"decoder must be a name such as {DEFAULT}, one of ours such as {DECODERS[DEFAULT]}(), "
            f"or of your own subclass of Decoder; got {quote(decoder)}"
        )
    if isinstance(decoder, OwnDecoder):
        if not given:
            return decoder
        decoder, given = decoder.guest.thing, {**decoder.settings, **given}
    # A user's subclass of one of ours is theirs too, since it may decode otherwise.
    if type(decoder) not in (*decoder_classes(), SavedDecoder):
        _require_knobs(type(decoder).__name__, OwnDecoder.knobs, given, spell)
        return OwnDecoder(decoder, given.get(CRC) or (decoder.crc if isinstance(decoder, Scheme) else None))
    assert isinstance(decoder, Scheme)
    _require_knobs(decoder.name, decoder.knobs, given, spell)
    for knob, value in given.items():
        if decoder.settings.get(knob, value) != value:
            raise InputError(f"{decoder!r} has its {knob.field} already; leave out the keyword")
    return replace(decoder, **{knob.field: value for knob, value in given.items()})  # type: ignore[type-var]


def _require_knobs(name: str, own: tuple[Knob, ...], given: Mapping[Knob, Any], spell: Spell) -> None:
    for knob in given:
        if knob not in own:
            takers = " and ".join(each.name for each in decoder_classes() if knob in each.knobs)
            raise InputError(f"the decoder {name} takes no {spell(knob.key)}, which is for {takers}")
