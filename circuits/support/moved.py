"""The module paths of release 1.0.0 that define a public name. Old scripts and pickles import them."""

import sys
from importlib import import_module

_HOMES = {
    "circuits.support": ("errors",),
    "circuits.analysis": ("tau", "losses"),
    "automata.model": ("block", "devices", "errors"),
    "automata.engine": ("activation", "result", "simulation"),
    "automata.records": ("record", "trace", "waveforms"),
    "automata.diagnosis": ("explanation", "failures"),
}


def keep_old_paths(package: str) -> None:
    """Make `automata.block` the very module that `automata.model.block` is, and so on."""
    for home, names in _HOMES.items():
        for name in names if home.startswith(package) else ():
            module = sys.modules[f"{package}.{name}"] = import_module(f"{home}.{name}")
            setattr(sys.modules[package], name, module)
