"""The decoders of a sweep. Several of them decode the same blocks, and share out the options."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from typing import Any

from automata.batch.choices import Decoding
from automata.batch.kinds import decoding_of, kind_of
from automata.model.decoding.base import Decoder, Scheme, Use
from automata.model.decoding.chains import with_check
from automata.model.decoding.keywords import Spell, scheme_of
from automata.model.decoding.registry import decoder_classes, knobs
from circuits import InputError
from circuits.lengths.fitted import AnyCode

Decoders = Decoder | str | Iterable[Decoder | str]


def schemes_of(
    decoders: Decoders | None,
    keywords: Mapping[str, Any],
    *,
    code: AnyCode | None = None,
    erases: bool | None = None,
    spell: Spell = "--{}".format,
    noise: str = "a noisy channel",
) -> list[Scheme]:
    """The decoders that are meant. Each of several gets the keywords that it takes, and the `code`'s CRC.

    >>> [scheme.words for scheme in schemes_of("sc,scl", {"list_size": 4, "exact": True})]
    [['sc', 'exact'], ['list4', 'exact']]
    """

    def chosen(decoder: Any, given: Mapping[str, Any]) -> Scheme:
        if code is not None:
            decoder, given = with_check(code, decoder, given)
        return scheme_of(decoder, given, erases=erases, use=Use.COUNTING, spell=spell, noise=noise)

    several: Sequence[Any] = [decoders]
    if isinstance(decoders, str):
        several = decoders.split(",") if "," in decoders else several
    elif isinstance(decoders, Iterable) and not isinstance(decoders, Decoder):
        several = list(decoders)
    if not several:
        raise InputError("the list of decoders is empty; give one or more")
    if len(several) == 1:
        return [chosen(several[0], keywords)]
    given = {field: value for field, value in keywords.items() if value is not None and value is not False}
    classes = {name: each for each in decoder_classes() for name in (each.name, *each.aliases)}
    named = [classes.get(each.strip().lower()) if isinstance(each, str) else None for each in several]
    kinds = [
        kind or (each if isinstance(each, Scheme) else chosen(each, {}))
        for kind, each in zip(named, several, strict=True)
    ]
    taken = [{knob.field for knob in kind.knobs} for kind in kinds]
    for field in given:
        if not any(field in each for each in taken):
            knob = knobs()[field]
            takers = " and ".join(each.name for each in decoder_classes() if knob in each.knobs)
            raise InputError(f"none of these decoders takes {spell(knob.key)}, which is for {takers}")
    schemes = [
        chosen(decoder, {field: value for field, value in given.items() if field in fields})
        for decoder, fields in zip(several, taken, strict=True)
    ]
    for number, scheme in enumerate(schemes):
        if scheme in schemes[:number]:
            raise InputError(f"the decoder {scheme.name} is given twice with the same settings; give it once")
    return schemes


def decodings_of(
    schemes: Sequence[Scheme], *, erases: bool, systematic: bool, bit_errors: bool
) -> list[Decoding]:
    """What a sweep does with each decoder. An option is refused only if it means nothing to any of them."""
    counting_bits = [scheme for scheme in schemes if not kind_of(scheme, erases=erases).NO_BIT_ERRORS]
    first, rivals = (counting_bits or schemes)[0], tuple(schemes)
    shared = decoding_of(first, erases=erases, systematic=systematic, bit_errors=bit_errors, rivals=rivals)
    return [
        replace(
            shared,
            scheme=scheme,
            bit_errors=shared.bit_errors and scheme in counting_bits,
            rivals=tuple(other for other in schemes if other is not scheme),
        )
        for scheme in schemes
    ]
