"""A script that prints the results of every kind of sweep, encoding and decoding, as JSON."""

import json

import numpy as np

from automata import SCL
from automata.batch import ERASED, decode, encode
from automata.sweeps import sweep
from circuits import Code

CODE = Code.classical(16, 9)
LIST = {"list_size": 4, "crc": "0xB"}
SWEEPS = [
    {"erasures": [0.4], "method": "direct"},
    {"erasures": [0.4], "method": "rare"},
    {"erasures": [0.4], "decoder": "ml"},
    {"erasures": [0.4], "list_size": 2, "bit_errors": True},
    {"crossover": [0.1]},
    {"crossover": [0.1], "bit_errors": True, "systematic": True},
    {"crossover": [0.1], "list_size": 3, "bit_errors": True},
    {"ebn0": [1]},
    {"esn0": [-1], "exact": True, "bit_errors": True},
    {"ebn0": [1], "exact": True, "list_size": 2, "bit_errors": True},
    {"ebn0": [1], "adaptive": True, **LIST},
    {"ebn0": [1], "systematic": True, **LIST},
    {"ebn0": [1], "decoder": SCL(4, "0xB", fixed=(5, 4, 1))},
    {"erasures": [0.4], "decoder": "scan"},
    {"ebn0": [1], "decoder": "scan", "crc": "0xB", "systematic": True},
    {"ebn0": [1], "decoder": "flip", "crc": "0xB"},
]


def results():
    from automata.batch.kernels.draws.gaussian import fill_gaussian
    from automata.batch.kernels.draws.randomness import stream

    found, random = {}, np.random.default_rng(1)
    for options in SWEEPS:
        (point,) = sweep(CODE, seed=1, max_blocks=64, **options)
        found[f"sweep {options}"] = point.as_dict() | {"seconds": None}
    fill_gaussian(noise := np.empty(8), 0.3, 1.1, stream(1))
    found["noise"] = noise.tolist()
    for name, code in {"full": Code.classical(32, 20), "pruned": Code.grow("golden", 5)}.items():
        for systematic in (False, True):
            sent = encode(code, random.integers(2, size=(3, code.bits)), systematic=systematic)
            erased = np.where(random.random(sent.shape) < 0.45, ERASED, sent)
            ratios = 1 - 2.0 * sent + random.normal(size=sent.shape)
            cases = [(erased, options) for options in ({}, {"decoder": "ml"}, {"list_size": 4})]
            cases += [
                (ratios, {"soft": True, "exact": exact, "list_size": size})
                for exact in (False, True)
                for size in (None, 5)
            ]
            cases += [(ratios[:1], {"soft": True, "list_size": 128})] * (name == "full" and systematic)
            found[f"encode {name} {systematic}"] = sent.tolist()
            for words, options in cases:
                decoded = decode(code, words, systematic=systematic, **options)
                found[f"decode {name} {systematic} {options}"] = decoded.tolist()
    return json.dumps(found)


if __name__ == "__main__":
    print(results())
