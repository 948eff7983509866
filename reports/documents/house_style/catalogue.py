"""All that a house style can change in a layout, with the layout's defaults. A form is built from this."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from labmpe.messages import say
from reports.documents.layout import Layout
from reports.documents.layouts import LAYOUTS
from reports.documents.model.look import CELL_PADDING_PT
from reports.documents.model.ordering import grouped
from reports.documents.model.style import FEWEST_DECIMALS, MAX_DECIMALS, Extra
from reports.documents.model.typefaces import TYPEFACES
from reports.documents.sections.page_margins import SIDES
from reports.documents.sections.registry import SECTIONS
from reports.documents.tables.columns import COLUMNS
from reports.documents.tables.notation import USUAL_DECIMALS
from reports.documents.wording import WordingEntry, all_entries
from reports.documents.wording.entries import MARGINS
from reports.documents.wording.placeholders import COMMON, OF_PAGES

GROUPS_WITH_THEIR_OWN_KEY = ("title", *MARGINS)
"""A style has these texts under "titles", "header" and "footer", and not under "wording"."""

EXTRAS: dict[Extra, str] = {
    "contents": "A table of contents, in a stand-alone report",
    "both_environments": "The limits for both the general population and occupational exposure",
    "gain_table": "A table with the calculation of each directional gain",
    "mode_tables": "A table of the modes and channels of each band",
    "all_quantities": "Each field quantity beside its limit, where a standard limits several",
    "exemptions": "Exemption tests, even where the result does not depend on them",
    "letter": "A short letter with no cover, where one radio is tested for an exemption or an exclusion",
}
_ABBREVIATIONS = ("eirp", "erp", "fcc", "ic", "id", "sar")
_DECIMALS = {"decibels": "dB, dBm and dBi", "milliwatts": "mW", "density": "Power density", "ratio": "Ratio"}
_OPTIONS: dict[str, tuple[str, dict[Any, str]]] = {
    "rows": (
        "Rows",
        {
            "radio": "The worst case of each radio",
            "band": "The worst case of each band",
            "mode": "The worst case of each mode",
            "all": "Every mode and channel",
        },
    ),
    "power_unit": ("Power", {"dBm": "dBm", "mW": "mW", "both": "dBm and mW"}),
    "density_unit": ("Power density", {"standard": "Each standard's own unit", "mW/cm²": "mW/cm²", "W/m²": "W/m²"}),
    "typeface": ("Typeface", {key: typeface.name for key, typeface in TYPEFACES.items()}),
    "shading": ("Table headings", {"light": "Light shading", "dark": "White on the colour", "none": "No shading"}),
    "rules": ("Table rules", {"grid": "Around every cell", "rows": "Between rows only"}),
    "spacing": ("Row height", {"compact": "Compact", "normal": "Normal", "airy": "Tall"}),
    "logo": ("Logo", {"left": "Left", "right": "Right", "none": "None"}),
}


@dataclass(frozen=True)
class TextChoice:
    key: str
    label: str
    default: str
    placeholders: tuple[str, ...]
    """All that are allowed."""
    required: tuple[str, ...]
    """The placeholders that the text must keep."""
    optional: bool
    """Whether it may be blank."""
    on_pass: bool
    """Whether the lab's text prints only when the whole report passes."""
    longest: int


@dataclass(frozen=True)
class SectionChoice:
    id: str
    purpose: str
    default_title: str
    title: TextChoice | None
    """None if the title cannot be changed."""
    required: bool


@dataclass(frozen=True)
class ColumnChoice:
    id: str
    label: str
    part: str
    needed_when: str
    """When it prints although it is not chosen. Blank for never."""


@dataclass(frozen=True)
class Option:
    label: str
    choices: Mapping[Any, str]
    """Each value with its label."""
    default: Any


_MAX_GAIN = Option(
    "A table of the highest antenna gain of each band",
    {None: "If a mode has a cap", True: "Always", False: "Never"},
    None,
)


@dataclass(frozen=True)
class Catalogue:
    layout: str
    sections: dict[str, SectionChoice]
    default_sections: tuple[str, ...]
    columns: dict[str, ColumnChoice]
    default_columns: tuple[str, ...]
    options: dict[str, Option]
    """By the style's key."""
    extras: dict[Extra, Option]
    decimals: dict[str, Option]
    colour: str
    header: dict[str, TextChoice]
    """By side."""
    footer: dict[str, TextChoice]
    wording: dict[str, list[TextChoice]]
    """By the heading of their group."""
    placeholders: dict[str, str]
    """What each common placeholder stands for."""


def catalogue(layout_id: str) -> Catalogue:
    layout, entries = LAYOUTS[layout_id], all_entries()
    settings = layout.defaults

    def section(name: str) -> SectionChoice:
        entry = entries[f"title.{name}"]
        title = _text(entry, layout_id) if entry.editable else None
        return SectionChoice(
            name,
            SECTIONS[name].purpose,
            entry.default(layout_id),
            title,
            name in layout.required_sections or SECTIONS[name].implied,
        )

    editable = (entry for entry in entries.values() if entry.editable and entry.group not in GROUPS_WITH_THEIR_OWN_KEY)
    groups = grouped(editable, lambda entry: entry.heading)
    places = {count: str(count) for count in range(FEWEST_DECIMALS, MAX_DECIMALS + 1)}
    defaults = _option_defaults(layout)
    return Catalogue(
        layout=layout_id,
        sections={name: section(name) for name in layout.offered_sections},
        default_sections=settings.sections,
        columns={
            name: ColumnChoice(name, label, part, say(code) if code else "")
            for name, (label, part, code) in COLUMNS.items()
        },
        default_columns=settings.columns,
        options={key: Option(label, choices, defaults[key]) for key, (label, choices) in _OPTIONS.items()},
        extras={key: Option(label, {True: "Yes", False: "No"}, key in settings.extras) for key, label in EXTRAS.items()}
        | {"max_gain": _MAX_GAIN},
        decimals={key: Option(label, places, getattr(USUAL_DECIMALS, key)) for key, label in _DECIMALS.items()},
        colour=layout.look.accent,
        header={side: _text(entries[f"header.{side}"], layout_id) for side in SIDES},
        footer={side: _text(entries[f"footer.{side}"], layout_id) for side in SIDES},
        wording={heading: [_text(entry, layout_id) for entry in group] for heading, group in groups.items()},
        placeholders=COMMON | OF_PAGES,
    )


def _text(entry: WordingEntry, layout_id: str) -> TextChoice:
    words = entry.key.partition(".")[2].split("_")
    name = " ".join(word.upper() if word in _ABBREVIATIONS else word for word in words)
    return TextChoice(
        key=entry.key,
        label=entry.purpose or name[0].upper() + name[1:],
        default=entry.default(layout_id),
        placeholders=tuple(entry.placeholders),
        required=tuple(entry.required),
        optional=entry.optional,
        on_pass=entry.on_pass,
        longest=entry.longest,
    )


def _option_defaults(layout: Layout) -> dict[str, str]:
    look, settings = layout.look, layout.settings
    return {
        "rows": settings.rows,
        "power_unit": settings.power_unit,
        "density_unit": settings.density_unit,
        "typeface": look.text_typeface_id,
        "shading": look.shading,
        "rules": "grid" if look.column_rules else "rows",
        "spacing": min(CELL_PADDING_PT, key=lambda name: abs(CELL_PADDING_PT[name] - look.cell_padding_pt)),
        "logo": look.logo,
    }
