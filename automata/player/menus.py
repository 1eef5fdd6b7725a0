"""What the page needs to know of the registries of channels and decoders, and the fields of its form."""

from typing import Any

from automata.choosing.blocks import HARMS
from automata.model.decoding.base import CRC, Knob, Scheme, Use
from automata.model.decoding.registry import decoder_classes, knobs
from automata.player.address import PANEL_KEYS
from circuits.channels import AXES, Axis
from circuits.lengths.patterns import FITS


def menus() -> dict[str, Any]:
    """The channels, the decoders and their fields. The first channel and the first decoder are the defaults.

    >>> [each["key"] for each in menus()["channels"]][:2]
    ['erasure', 'crossover']
    """
    return {
        "channels": list(map(_channel, AXES.values())),
        "decoders": list(map(_decoder, decoder_classes())),
        "knobs": [_knob(knob) for knob in knobs().values() if knob.use <= Use.DECODING],
        "fits": FITS,
        "links": ["uplink", "downlink"],  # the broadcast's N = 512 is past the player's limit
        "panelKeys": list(PANEL_KEYS),
    }


def _channel(axis: Axis) -> dict[str, Any]:
    return {
        "key": axis.key,
        "menu": axis.menu,
        "label": axis.unit or axis.symbol,
        "title": axis.title,
        "example": axis.example,
        "harm": HARMS[axis.key],
    }


def _decoder(kind: type[Scheme]) -> dict[str, Any]:
    return {
        "name": kind.name,
        "menu": kind.title[0].upper() + kind.title[1:] + f" ({kind.name})" * (not kind.is_plain),
        "takesNoise": not kind.on_noise,
        "knobs": [knob.key for knob in kind.knobs],
        "needs": [knob.key for knob in kind.needs()],
        "chosenBy": [knob.key for knob in kind.knobs if knob.field in kind.chosen_by],
    }


def _knob(knob: Knob) -> dict[str, Any]:
    return {
        "key": knob.key,
        "label": knob.label or knob.key,
        "title": knob.help,
        "type": knob.type.__name__,
        "examples": knob.examples,
        "needsNoise": bool(knob.on_erasures),
        "resizes": knob == CRC,  # it takes bits from the message
    }
