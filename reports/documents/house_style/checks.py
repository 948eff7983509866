"""Compares a house style with what exists, and with what a report must always print."""

import difflib
from collections.abc import Collection, Iterator, Sequence

from labmpe.exposure.errors import Problem, quote
from labmpe.messages import say
from reports.documents.house_style.catalogue import GROUPS_WITH_THEIR_OWN_KEY
from reports.documents.layouts import LAYOUTS
from reports.documents.model.style import HouseStyle
from reports.documents.sections.page_margins import SIDES
from reports.documents.sections.registry import SECTIONS
from reports.documents.tables.columns import COLUMNS
from reports.documents.wording import all_entries
from reports.documents.wording.entries import MARGINS
from reports.documents.wording.placeholders import ON_EVERY_PAGE, names_in

MAX_NAMES_OFFERED = 20


def style_problems(style: HouseStyle) -> Iterator[Problem]:
    if style.layout not in LAYOUTS:
        yield Problem("layout", unknown_name("templates.unknown.layout", style.layout, LAYOUTS))
        return
    yield from _section_problems(style)
    yield from _list_problems("columns", style.columns or (), COLUMNS, "templates.unknown.column")
    titles = {name: f"title.{name}" for name in SECTIONS}
    yield from _text_problems("titles", style.titles, titles, "templates.unknown.section")
    keys = {key: key for key, entry in all_entries().items() if entry.group not in GROUPS_WITH_THEIR_OWN_KEY}
    yield from _text_problems("wording", style.wording, keys, "templates.unknown.wording-key")
    yield from _margin_problems(style)


def unknown_name(code: str, given: str, known: Collection[str]) -> str:
    """The message with this code about a name that is not known, and then advice if there is any."""
    message = say(code, name=quote(given))
    if close := difflib.get_close_matches(given[:60].strip().lower(), list(known), n=1, cutoff=0.75):
        return f"{message} {say('templates.did-you-mean', name=close[0])}"
    if 0 < len(known) <= MAX_NAMES_OFFERED:
        return f"{message} {say('templates.use-one-of', names=', '.join(known))}"
    return message


def place_name(key: str) -> str:
    """Someone's key, cut short and printable."""
    return quote(key)[1:-1]


def _list_problems(place: str, names: Sequence[str], known: Collection[str], unknown_code: str) -> Iterator[Problem]:
    seen = set()
    for n, name in enumerate(names):
        if name not in known:
            yield Problem(f"{place}[{n}]", unknown_name(unknown_code, name, known))
        elif name in seen:
            yield Problem(f"{place}[{n}]", say("templates.listed-twice", name=quote(name)))
        seen.add(name)


def _section_problems(style: HouseStyle) -> Iterator[Problem]:
    layout = LAYOUTS[style.layout]
    if style.sections is None:
        return
    if not layout.offered_sections:
        yield Problem("sections", say("templates.fixed-sections", layout=quote(style.layout)))
        return
    yield from _list_problems("sections", style.sections, SECTIONS, "templates.unknown.section")
    for name in layout.required_sections:
        if name not in style.sections:
            purpose = SECTIONS[name].purpose
            yield Problem("sections", say("templates.required-section", section=quote(name), purpose=purpose))


def _text_problems(place: str, texts: dict[str, str], keys: dict[str, str], unknown_code: str) -> Iterator[Problem]:
    """`keys` gives the wording key of each name that is known in this place."""
    for name, text in texts.items():
        if name in keys:
            yield from (Problem(f"{place}.{name}", message) for message in all_entries()[keys[name]].problems(text))
        else:
            yield Problem(f"{place}.{place_name(name)}", unknown_name(unknown_code, name, keys))


def _margin_problems(style: HouseStyle) -> Iterator[Problem]:
    template_wording, used = style.own_wording(), set()
    for key in (f"{margin}.{side}" for margin in MARGINS for side in SIDES):
        entry = all_entries()[key]
        text = template_wording.get(key, entry.default(style.layout))
        used.update(names_in(text))
        yield from (Problem(key, message) for message in entry.problems(text))
    if missing := [f"{{{name}}}" for name in ON_EVERY_PAGE if name not in used]:
        yield Problem("footer", say("templates.page-not-identified", placeholders=", ".join(missing)))
