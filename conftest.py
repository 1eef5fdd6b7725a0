"""Settings for the tests and for the examples in docstrings."""

import gc
import os
import signal
import sys
from pathlib import Path

import pytest
from hypothesis import settings

#: The tests that read what a command prints, where a first use would say that it compiles.
_OF_COMMANDS = {"cli", "paper", "release", "sweeps", "test_manual.py", "test_mistakes.py"}
#: The tests that seldom need a kernel. No process can load one while another compiles.
_OF_FEW_KERNELS = (
    "tests/automata/engine/",
    "tests/automata/model/",
    "tests/automata/player/",
    "tests/automata/records/",
    "tests/automata/worksheets/",
    "tests/circuits/",
    "tests/readers/",
)

#: The tests that walk through every form of a file or every combination of options.
_LONG_WALKS = (
    "tests/readers/test_law.py",
    "tests/test_combinations.py::test_each_combination",
    "tests/test_combinations_of_lengths.py",
)

# Without bytecode, each of the processes that the tests start takes three times as long over its imports.
os.environ.pop("PYTHONDONTWRITEBYTECODE", None)
sys.dont_write_bytecode = False
# Each would also spend a tenth of a second of the other core on the idle threads of NumPy's BLAS.
os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")

settings.register_profile("seeded", derandomize=True, database=None, deadline=None, max_examples=60)
settings.load_profile("seeded")

# A background job ignores Ctrl-C, and so would the commands that the tests send it to.
if signal.getsignal(signal.SIGINT) is signal.SIG_IGN:
    signal.signal(signal.SIGINT, signal.default_int_handler)


def pytest_itemcollected(item: pytest.Item) -> None:
    """These are left to `make test-thorough`, so that `make test` ends within five minutes."""
    needs_browser = "browser" in getattr(item, "fixturenames", ())
    if needs_browser or item.nodeid.startswith(_LONG_WALKS):
        item.add_marker(pytest.mark.thorough)


@pytest.hookimpl(trylast=True)
def pytest_collection_modifyitems(items: list[pytest.Item]) -> None:
    """The second of two workers starts in the middle. It gets these, while the first compiles."""
    middle = len(items) // 2
    plain = [item for item in items if item.nodeid.startswith(_OF_FEW_KERNELS)]
    rest = [item for item in items if not item.nodeid.startswith(_OF_FEW_KERNELS)]
    items[:] = [*rest[:middle], *plain, *rest[middle:]]


def pytest_collection_finish() -> None:
    gc.freeze()  # the modules and the tests stay, so no collection need scan them again
    gc.set_threshold(20_000)


@pytest.fixture(autouse=True)
def _in_an_empty_folder(tmp_path: Path, monkeypatch: pytest.MonkeyPatch) -> None:
    monkeypatch.chdir(tmp_path)


@pytest.fixture(scope="session")
def _compiled_engine() -> None:
    from tests.first_use import use_the_engine

    use_the_engine()


@pytest.fixture(autouse=True)
def _past_the_first_use(request: pytest.FixtureRequest) -> None:
    if _OF_COMMANDS.intersection(request.path.relative_to(request.config.rootpath).parts):
        request.getfixturevalue("_compiled_engine")
