"""Keeps the names working that programs could reach before the modules were moved, split and renamed."""

import inspect
import sys
from collections.abc import Callable
from functools import wraps
from importlib import import_module
from importlib.util import find_spec
from operator import attrgetter
from typing import Any, ParamSpec, TypeVar

_ROOT = "labmpe.exposure"

# Of a module's classes and functions. Each former name, then today's.
_RENAMED = {
    "Emission": "RadiatedPower",
    "EmissionsByMode": "RadiatedPowersByMode",
    "RadiatedPower": "RadiatedDbm",
    "judge": "evaluate_regime",
    "judge_row": "evaluate_row",
    "reusable_emissions": "reusable_radiated_powers",
    "work_out_emissions": "work_out_radiated_powers",
}
# Of a function's parameters.
_RENAMED_KEYWORDS = {"emission": "radiated", "emissions": "radiated_powers", "judged": "regime_result"}

P = ParamSpec("P")
T = TypeVar("T")


def keep_former_names(module_name: str, *, now_in: tuple[str, ...] = ()) -> None:
    """Call it at the end of a module. What the module has under a new name, it then has under the former one too.

    A name that it lacks is looked for in `now_in` and the root. A package imports its submodules on use.
    A constant `MAX_X` was `MOST_X`.
    """
    module = sys.modules[module_name]
    names = vars(module)
    others = [*(f"{_ROOT}.{each}" for each in now_in), _ROOT] if now_in else []

    def find(name: str) -> object:
        if name.startswith("MOST_"):
            return getattr(module, name.replace("MOST_", "MAX_", 1))
        if name.isidentifier() and not name.startswith("_"):
            if hasattr(module, "__path__") and find_spec(f"{module_name}.{name}"):
                return import_module(f"{module_name}.{name}")
            for other in map(import_module, others):
                if hasattr(other, name):
                    return getattr(other, name)
        raise AttributeError(f"module {module_name!r} has no attribute {name!r}")

    for name, value in list(names.items()):
        is_defined_here = inspect.isfunction(value) and value.__module__ == module_name
        if is_defined_here and not name.startswith("_") and name not in _RENAMED.values():
            names[name] = _with_former_keywords(value)
    for former, now in _RENAMED.items():
        if now in names and former not in names:
            names[former] = _with_former_keywords(names[now])
    names["__getattr__"] = find


def _with_former_keywords(value: object) -> object:
    if not inspect.isfunction(value):
        return value
    parameters = inspect.signature(value).parameters
    renamed = {former: now for former, now in _RENAMED_KEYWORDS.items() if now in parameters}
    return former_keywords(**renamed)(value) if renamed else value


def former_keywords(**renamed: str) -> Callable[[Callable[P, T]], Callable[P, T]]:
    """A function also takes each former keyword. It wins over today's, which `dataclasses.replace` adds."""

    def decorate(function: Callable[P, T]) -> Callable[P, T]:
        @wraps(function)
        def call(*args: P.args, **keywords: P.kwargs) -> T:
            if keywords:
                for former in renamed.keys() & keywords.keys():
                    keywords[renamed[former]] = keywords.pop(former)
            return function(*args, **keywords)

        vars(call)["former_keywords"] = renamed
        return call

    return decorate


def former_attributes(**renamed: str) -> Callable[[type[T]], type[T]]:
    """A class also has each former attribute, and its constructor takes it. Type checkers see only today's."""

    def decorate(cls: Any) -> Any:
        for former, now in renamed.items():
            setattr(cls, former, _alias(now))
        cls.__init__ = former_keywords(**renamed)(cls.__init__)
        return cls

    return decorate


def _alias(name: str) -> property:
    return property(attrgetter(name), lambda self, value: setattr(self, name, value), doc=f"Now `{name}`.")
