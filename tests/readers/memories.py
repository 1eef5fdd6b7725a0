"""Fixed-point words, as Verilog's simulators, C and NumPy save them."""

import io
from functools import partial

import numpy as np

from circuits.formats.conventions import doubt
from circuits.formats.words.reading import read_file
from circuits.formats.words.wanted import Wanted
from tests.readers.law import Sample


def _read(wanted, path):
    """With whether the words came as whole numbers, since real ratios would be scaled."""
    return [
        (piece.words.dtype.kind, word) for piece in read_file(path, wanted) for word in piece.words.tolist()
    ]


def _hex(values, bits):
    return [f"{value % 2**bits:0{(bits + 3) // 4}x}" for value in np.ravel(values).tolist()]


def _bin(values, bits):
    return [f"{value % 2**bits:0{bits}b}" for value in np.ravel(values).tolist()]


def _rows(spell, separator=" "):
    return lambda x, bits: "".join(separator.join(spell(word, bits)) + "\n" for word in x)


def _column(spell):
    return lambda x, bits: "\n".join(spell(x, bits)) + "\n"


def _written(spell):
    """As Icarus Verilog's $writememh and $writememb leave a memory."""
    return lambda x, bits: "".join(
        f"// 0x{at:08x}\n" * (at % 16 == 0) + f"{word}\n" for at, word in enumerate(spell(x, bits))
    )


def _backwards(x, bits):
    return "".join(reversed([f"@{at:X} {word}\n" for at, word in enumerate(_hex(x, bits))]))


def _npy(x, _):
    np.save(file := io.BytesIO(), x.astype(">i2"))
    return file.getvalue()


def _sample(content, chance, name="words.mem", cause="", widths=(4, 5, 6, 8, 11, 16), kind="i"):
    bits, width = chance.choice(widths), chance.choice([8, 16, 32])
    random = np.random.default_rng(chance.getrandbits(32))
    words = random.integers(-(2 ** (bits - 1)), 2 ** (bits - 1), (chance.choice([1, 3, 5]), width))
    words[0, :2] = -1, 1
    read = partial(_read, Wanted("ratios", width, doubt, bits=bits))
    return Sample(content(words, bits), [(kind, word) for word in words.tolist()], read, name, cause)


_TEXTS = {
    "hexadecimal-column": _column(_hex),
    "hexadecimal-rows": _rows(_hex),
    "hexadecimal-commas": _rows(_hex, ", "),
    "capitals": lambda x, bits: _rows(_hex, "\t")(x, bits).upper(),
    "unpadded": _column(lambda x, bits: [word.lstrip("0") or "0" for word in _hex(x, bits)]),
    "sign-extended": _column(lambda x, _: _hex(x, 32)),
    "c": _rows(lambda x, bits: ["0x" + word.rjust(2, "0") for word in _hex(x, bits)], ", "),
    "binary-column": _column(_bin),
    "binary-rows": _rows(_bin),
    "underscores": _rows(lambda x, bits: [f"{word[:2]}_{word[2:]}" for word in _bin(x, bits)]),
    "writememh": _written(_hex),
    "writememb": _written(_bin),
    "addresses": _backwards,
    "overwritten": lambda x, bits: "0 0 0\n@0\n" + _rows(_hex)(x, bits),
    "comments": lambda x, bits: "/* run 3,\n 2.5 dB // */ " + "/**/".join(_hex(x, bits)) + " // -1 /*\n",
}
FORMS = {
    **{form: partial(_sample, content) for form, content in _TEXTS.items()},
    "hexadecimal.txt": partial(_sample, _column(_hex), name="words.txt"),
    "binary.txt": partial(_sample, _rows(_bin), name="words.txt"),
    "signed-decimal": partial(_sample, _rows(lambda x, _: map(str, x)), kind="f"),
    "int16.npy": partial(_sample, _npy, name="words.npy"),
    "raw.i8": partial(_sample, lambda x, _: x.astype("i1").tobytes(), name="words.i8", widths=(5, 8)),
    "raw.i16": partial(_sample, lambda x, _: x.astype("<i2").tobytes(), name="words.i16"),
}
ODD_FORMS = {
    "never-set": partial(_sample, lambda x, bits: _column(_hex)(x, bits) + "xx\n", cause="unknown bits"),
    "title": partial(_sample, lambda x, bits: "My run\n" + _column(_hex)(x, bits), cause="line"),
    "literals": partial(
        _sample, _column(lambda x, bits: [f"{bits}'h{w}" for w in _hex(x, bits)]), cause="line"
    ),
}
