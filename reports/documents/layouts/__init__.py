"""The layouts. Each is a module here that defines `LAYOUT`, beside a stylesheet of the same name."""

import pkgutil
from functools import cache
from importlib import import_module
from importlib.resources import files

from reports.documents.layout import Layout

_FOUND: dict[str, Layout] = {
    module.name.replace("_", "-"): import_module(f"{__name__}.{module.name}").LAYOUT
    for module in pkgutil.iter_modules(__path__)
}
LAYOUTS = dict(sorted(_FOUND.items(), key=lambda entry: entry[1].order))


@cache
def stylesheet(layout_id: str) -> str:
    return files(__name__).joinpath(f"{layout_id.replace('-', '_')}.css").read_text(encoding="utf-8")
