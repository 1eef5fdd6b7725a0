"""Each public name has a docstring from which the Python reference can be generated."""

import importlib
import inspect
import re

import pytest

PACKAGES = [
    "circuits",
    "automata",
    "circuits.drawing",
    "automata.player",
    "automata.batch",
    "automata.sweeps",
]

#: The arguments of constructors that only the package itself gives, and that the reference leaves out.
INTERNAL = {
    "Block": {"stand_in"},
    "BlockError": {"mishap"},
    "Explanation": {"repaired", "is_fewest", "offers", "opinions", "details"},
    "Point": {"noise", "fitted"},
    "Result": {"details"},
}


def own_members(cls):
    """An override is left out. It is described on its base class, or is a hook for the engines."""
    return {
        name: getattr(cls, name)
        for name in vars(cls)
        if not name.startswith("_") and not any(hasattr(base, name) for base in cls.__mro__[1:])
    }


def public_callables():
    for package in map(importlib.import_module, PACKAGES):
        for name in package.__all__:
            if callable(thing := getattr(package, name)):
                yield name, thing
            if inspect.isclass(thing):
                for member, method in own_members(thing).items():
                    if inspect.isfunction(method) or inspect.ismethod(method):
                        yield f"{name}.{member}", method


PUBLIC = dict(public_callables())
CLASSES = [name for name, thing in PUBLIC.items() if inspect.isclass(thing)]
FUNCTIONS = [name for name in PUBLIC if name not in CLASSES]


def section(name, heading):
    found = re.search(
        rf"^{heading}:\n((?:    .*\n|\n)+)", inspect.cleandoc(PUBLIC[name].__doc__) + "\n", re.M
    )
    return found[1] if found else ""


def entries(name, heading):
    """What stands before the colon of each entry. A line that is no entry is given whole."""
    return [line.partition(": ")[0] for line in re.findall(r"^    \*?(\S.*)", section(name, heading), re.M)]


def parameters(name):
    thing = PUBLIC[name]
    if inspect.isclass(thing) and issubclass(thing, Exception) and "__init__" not in vars(thing):
        return {}
    found = inspect.signature(thing).parameters
    return {key: each for key, each in found.items() if key != "self" and not key.startswith("_")}


def test_functions_classes_and_methods_are_all_found():
    assert {"sweep", "SCL", "Code.grow", "Simulation.run", "SCAN.extrinsic"} <= PUBLIC.keys()


@pytest.mark.parametrize("name", PUBLIC)
def test_it_has_a_definition_and_an_example(name):
    assert inspect.cleandoc(PUBLIC[name].__doc__).splitlines()[0].endswith(".")
    assert ">>> " in section(name, "Examples")


@pytest.mark.parametrize("name", PUBLIC)
def test_no_argument_hides_in_kwargs(name):
    assert not [each for each in parameters(name).values() if each.kind is each.VAR_KEYWORD]


@pytest.mark.parametrize("name", FUNCTIONS)
def test_a_function_describes_each_argument_and_its_result(name):
    assert entries(name, "Args") == list(parameters(name))
    returns_nothing = inspect.signature(PUBLIC[name]).return_annotation in (None, "None")
    assert bool(section(name, "Returns") or section(name, "Yields")) != returns_nothing


@pytest.mark.parametrize("name", CLASSES)
def test_a_class_describes_each_argument_or_field(name):
    arguments, attributes = set(entries(name, "Args")), set(entries(name, "Attributes"))
    assert arguments <= parameters(name).keys()
    assert parameters(name).keys() - arguments - attributes == INTERNAL.get(name, set())


@pytest.mark.parametrize("name", CLASSES)
def test_each_property_is_described(name):
    members = own_members(PUBLIC[name])
    assert not [key for key, each in members.items() if isinstance(each, property) and not each.__doc__]


def test_the_errors_that_are_named_are_public():
    named = {error for name in PUBLIC for error in entries(name, "Raises")}
    assert named == {"BlockError", "InputError", "LimitError", "PolarError", "WiringError"}
