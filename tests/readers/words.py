"""Words, as Python, MATLAB, C, R and spreadsheets save them."""

import io
import json
import sys
from functools import partial

import numpy as np

from circuits.formats.words.reading import read_file
from circuits.formats.words.wanted import Wanted
from tests.readers.law import Sample


def _read(wanted, path):
    return [word for piece in read_file(path, wanted) for word in piece.words.tolist()]


def _table(rows, separator=","):
    return "".join(separator.join(map(str, row)) + "\n" for row in rows)


def _binary(save):
    def content(words):
        file = io.BytesIO()
        save(file, words)
        return file.getvalue()

    return content


def _savemat(file, words, **options):
    from scipy.io import savemat

    savemat(file, {"snr": 2.0, "x": words}, **options)


def _numbered(words, start=0):
    return [[k, *word] for k, word in enumerate(words.tolist(), start)]


def _printed(words, show):
    with np.printoptions(threshold=sys.maxsize):
        return show(words) + "\n"


def _names(words, prefix=""):
    return [f"{prefix}{k}" for k in range(words.shape[1])]


TEXTS = {
    "csv": _table,
    "tabs": lambda x: _table(x, "\t"),
    "savetxt": lambda x: _binary(partial(np.savetxt, header="from my channel"))(x).decode(),
    "quoted": lambda x: _table([[f'"{value}"' for value in word] for word in x]),
    "columns": lambda x: _table(x.T),
    "one-value-a-line": lambda x: _table(x.reshape(-1, 1)),
    "named-columns": lambda x: _table([_names(x, "c"), *x]),
    "title": lambda x: "Frames of run 3\n\n" + _table([_names(x, "llr_"), *x]),
    "pandas": lambda x: _table([["", *_names(x)], *_numbered(x)]),
    "pandas-filtered": lambda x: _table([["", *_names(x)], *_numbered(x, 9)]),
    "pandas-no-index": lambda x: _table([_names(x), *x]),
    "pandas-columns": lambda x: _table([["", *_names(x.T)], *_numbered(x.T)]),
    "pandas-columns-no-index": lambda x: _table([_names(x.T), *x.T]),
    "pandas-series": lambda x: _table([["", 0], *_numbered(x.reshape(-1, 1))]),
    "pandas-printed": lambda x: _table([["", *_names(x)], *_numbered(x)], "  "),
    "r": lambda x: _table([['""', *_names(x, "V")], *_numbered(x, 1)]),
    "frame-numbers": lambda x: _table([["frame", *_names(x, "y")], *_numbered(x, 1)]),
    "json": lambda x: json.dumps(x.tolist()),
    "json-indented": lambda x: json.dumps(x.tolist(), indent=2),
    "json-columns": lambda x: json.dumps(x.T.tolist(), indent=2),
    "json-object": lambda x: json.dumps({"snr": 2, "shape": [1, 2, 3], "x": x.tolist()}, indent=1),
    "json-lines": lambda x: "".join(json.dumps({"k": 1, "x": word}) + "\n" for word in x.tolist()),
    "numpy-print": lambda x: _printed(x, str),
    "numpy-repr": lambda x: _printed(x.astype(np.float32), repr),
    "numpy-scalars": lambda x: "".join(f"{list(word)}\n" for word in x),
    "matlab-line": lambda x: "N = 16;\nx = [" + _table(x, " ").strip().replace("\n", "; ") + "]; % saved\n",
    "matlab-lines": lambda x: "x = [\n" + _table(x, " ") + "];\n",
    "matlab-columns": lambda x: "x = [" + _table(x.T, " ").strip() + "];\n",
    "matlab-continued": lambda x: "x = [" + ";\n".join(f"{w[0]}, ...\n{_table([w[1:]])}" for w in x) + "];",
    "octave": lambda x: f"# name: x\n# type: matrix\n# rows: {len(x)}\n" + _table(x, " "),
    "c": lambda x: (
        f"float x[{len(x)}][{x.shape[1]}] = " + str(x.tolist()).replace("[", "{").replace("]", "}")
    ),
}
BINARIES = {
    "rows.npy": _binary(np.save),
    "columns.npy": _binary(lambda file, x: np.save(file, x.T.copy())),
    "transposed.npy": _binary(lambda file, x: np.save(file, x.T)),
    "fortran.npy": _binary(lambda file, x: np.save(file, np.asfortranarray(x, ">f4"))),
    "flat.npy": _binary(lambda file, x: np.save(file, x.ravel())),
    "three-axes.npy": _binary(lambda file, x: np.save(file, x[:, None, :])),
    "arrays.npz": _binary(lambda file, x: np.savez_compressed(file, snr=2.0, x=x)),
    "rows.mat": _binary(_savemat),
    "columns.mat": _binary(lambda file, x: _savemat(file, x.T, do_compression=True)),
    "version-4.mat": _binary(lambda file, x: _savemat(file, x.astype(float), format="4")),
    "raw.f32": lambda x: x.astype("<f4").tobytes(),
    "raw.f64": lambda x: x.astype("<f8").tobytes(),
    "singles.bin": lambda x: x.astype("<f4").tobytes(),
    "doubles.bin": lambda x: x.astype("<f8").tobytes(),
}


def _sample(content, name, chance, kinds=("ratios", "bits"), cause=""):
    kind, width = chance.choice(kinds), chance.choice([8, 16, 32])
    random = np.random.default_rng(chance.getrandbits(32))
    words = random.integers(2, size=(chance.choice([1, 2, 3, 12]), width))
    if kind == "ratios":
        words = np.round((1 - 2 * words) * 16 + random.normal(0, 9, words.shape)) / 4
    words[0, 0] = 1  # raw bits that are all 0 would not show their type
    read = partial(_read, Wanted(kind, width))
    return Sample(content(words), words.tolist(), read, name, cause)


def _ratios(content, cause=""):
    return partial(_sample, content, "words.txt", kinds=["ratios"], cause=cause)


FORMS = {
    **{form: partial(_sample, content, "words.txt") for form, content in TEXTS.items()},
    **{name: partial(_sample, content, name) for name, content in BINARIES.items() if ".bin" not in name},
    **{name: partial(_sample, BINARIES[name], name, kinds=["ratios"]) for name in BINARIES if ".bin" in name},
    "decimal-commas": _ratios(lambda x: _table(x, ";").replace(".", ",")),
}
ODD_FORMS = {
    "index-with-no-header": _ratios(lambda x: _table(_numbered(x)), "must have"),
    "one-long-row": _ratios(lambda x: _table([x.ravel()]), "must have"),
    "decimal-commas-in-a-column": _ratios(lambda x: _table(x[0, :, None]).replace(".", ","), "decimal"),
    "a-last-row-of-means": _ratios(lambda x: _table([*x, ["mean", *x.mean(axis=0)]]), "mean"),
    "printed-with-dots": _ratios(lambda x: np.array2string(x, threshold=4, edgeitems=2), "middle"),
    "negated-by-the-program": _ratios(lambda x: f"x = -{(-x).tolist()}", "'-'"),
    "two-lists-on-a-line": _ratios(lambda x: f"a = {x.tolist()}; b = {(-x).tolist()};", "several lists"),
}
