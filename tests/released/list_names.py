"""Lists the names that a program or a layout file can reach. Run it in a checkout of the release:

python -m tests.released.list_names exposure > tests/released/RELEASE/exposure-names.txt
python -m tests.released.list_names layout > tests/released/RELEASE/layout-names.txt
"""

import inspect
import pkgutil
import sys
import textwrap
from importlib import import_module

ROOTS = {
    "exposure": ("labmpe.exposure", [""]),
    "layout": ("reports.documents", ["content", "layout", "model"]),
}
OURS = ("labmpe", "reports")


def modules_under(name):
    module = import_module(name)
    yield module
    for found in pkgutil.iter_modules(getattr(module, "__path__", [])):
        yield from modules_under(f"{name}.{found.name}")


def modules_of(root, parts):
    return [module for part in parts for module in modules_under(f"{root}.{part}".rstrip("."))]


def is_ours(value):
    """A class, function or module from another library is not."""
    if inspect.ismodule(value):
        return value.__name__.startswith(OURS)
    return not callable(value) or getattr(value, "__module__", "").startswith(OURS) or hasattr(value, "__args__")


def public(names):
    return sorted(name for name in set(names) if not name.startswith("_"))


def attributes(owner):
    bases = [base for base in owner.__mro__ if base.__module__.startswith(OURS)]
    return public(name for base in bases for name in (*vars(base), *inspect.get_annotations(base)))


def keywords(function):
    try:
        parameters = inspect.signature(function).parameters.values()
    except ValueError:
        return []
    named = (each.name for each in parameters if each.kind in (each.POSITIONAL_OR_KEYWORD, each.KEYWORD_ONLY))
    return [name for name in public(named) if name != "self"]


def lines(root, parts):
    modules = modules_of(root, parts)
    listed = {module.__name__ for module in modules}
    for module in modules:
        path = module.__name__.removeprefix(root).lstrip(".") or "."
        values = {name: value for name in public(vars(module)) if is_ours(value := getattr(module, name))}
        yield path, list(values)
        for name, value in values.items():
            home = getattr(value, "__module__", "")
            if not (inspect.isclass(value) or inspect.isfunction(value)) or home in listed - {module.__name__}:
                continue
            yield f"{path} {name}()", keywords(value)
            if inspect.isclass(value):
                yield f"{path} {name}", attributes(value)
                for method in attributes(value):
                    if inspect.isfunction(found := getattr(value, method, None)):
                        yield f"{path} {name}.{method}()", keywords(found)


if __name__ == "__main__":
    root, parts = ROOTS[sys.argv[1]]
    print(f"# Under {root}: a module or a class, then its public names; or a call, then its keywords.")
    for owner, names in lines(root, parts):
        for line in textwrap.wrap(" ".join(names), 118 - len(owner)):
            print(f"{owner}: {line}")
