"""The colours of every picture, by what they mean. Pictures in files are light; the player has both."""

_LIGHT_AND_DARK = {
    "paper": ("#ffffff", "#141821"),
    "ink": ("#1b2333", "#e9edf5"),
    "muted": ("#5d6779", "#9ba6ba"),
    "wire": ("#bcc3cf", "#434c5e"),
    "encoder": ("#cfeed9", "#1c4030"),
    "encoderEdge": ("#2c7a4d", "#6cc795"),
    "decoder": ("#ecd9ec", "#412c49"),
    "decoderEdge": ("#824b87", "#cf9fd6"),
    "frozen": ("#edf0f4", "#252b38"),
    "utilized": ("#d9e8ff", "#1a345e"),
    "zero": ("#46546e", "#aebbd3"),
    "one": ("#1659c9", "#74adff"),
    "erased": ("#c92a22", "#ff8378"),
    "erasedTint": ("#fde4e1", "#4d2322"),
    "chain": ("#f9bdb6", "#7a302c"),
    "spread": ("#ffd9a0", "#6b4310"),
    "feedback": ("#7236bd", "#c7a4ff"),
    "active": ("#ffd666", "#8a6a12"),
    "lit": ("#7fdbe8", "#1a7684"),
    "repair": ("#077a50", "#4fd6a0"),
    "unknown": ("#a8500a", "#ffb866"),
    "band": ("#f1f6fe", "#192130"),
    "repetition": ("#fff4d6", "#3a3218"),
    "parity": ("#dff5f5", "#163a3c"),
}

LIGHT = {name: light for name, (light, _) in _LIGHT_AND_DARK.items()}
DARK = {name: dark for name, (_, dark) in _LIGHT_AND_DARK.items()}
