"""What an engineer chooses about a report, and the checks on it."""

import unicodedata
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, fields, replace
from datetime import date
from itertools import pairwise
from typing import Any

from labmpe.exposure.errors import BadInput, Problem, quote
from labmpe.exposure.evaluation.schema import check_text
from labmpe.exposure.regimes import all_regimes
from labmpe.lab.models import Change
from labmpe.messages import say
from reports.documents import LAYOUTS
from reports.documents.model.style import DEFAULT_LAYOUT
from reports.models import ReportTemplate, Revision

LONGEST_NUMBER = 60
LONGEST_START = 30
LONGEST_NOTE = 5000
EARLIEST_DATE = date(1980, 1, 1)
LABELS = {
    "number": "Report number",
    "template": "Template",
    "layout": "Layout",
    "regimes": "Standards",
    "appendix_start": "Appendix starts at",
    "parent_number": "Number of the larger report",
    "received_on": "Sample received",
    "tested_from": "Tests began",
    "tested_to": "Tests ended",
    "sample_status": "Sample status",
    "remarks": "Remarks",
    "figure": "Figure",
    "max_gain": "Table of maximum gains",
    "attach_data": "Evaluation file attached",
    "change_description": "Description of the change",
}
DATES = ("received_on", "tested_from", "tested_to")
# Unicode counts the Hangul fillers as letters and the empty Braille cell as a symbol.
_BLANK_GLYPHS = "\u115f\u1160\u3164\uffa0\u2800"
_LINES = {
    "number": LONGEST_NUMBER,
    "appendix_start": LONGEST_START,
    "parent_number": LONGEST_NUMBER,
    "sample_status": 200,
}


@dataclass(frozen=True)
class Options:
    number: str = ""
    """Blank takes the next from the lab's pattern."""
    layout: str = DEFAULT_LAYOUT
    template: ReportTemplate | None = None
    """It must start from that layout. None prints the layout as it comes."""
    regimes: tuple[str, ...] | None = None
    """None takes all that the device has now."""
    appendix_start: str = ""
    """Blank for a stand-alone report."""
    parent_number: str = ""
    received_on: date | None = None
    tested_from: date | None = None
    tested_to: date | None = None
    sample_status: str = ""
    remarks: str = ""
    figure: bool = False
    max_gain: bool | None = None
    """Whether to print the table of maximum gains. None follows the template."""
    attach_data: bool = False
    change_description: str = ""
    """A permissive change needs one, and no other report has one."""

    @classmethod
    def of(cls, revision: Revision) -> "Options":
        values = {field.name: getattr(revision, field.name) for field in fields(cls)}
        values.update(number=revision.report.number, regimes=tuple(revision.regimes.split()))
        return cls(**values)

    def columns(self) -> dict[str, Any]:
        """As a revision keeps them. The number is the report's."""
        columns = vars(self) | {"regimes": "\n".join(self.regimes or ())}
        del columns["number"]
        return columns

    def dates(self) -> list[tuple[str, date]]:
        return [(name, day) for name in DATES if (day := getattr(self, name))]


def checked(
    options: Options, offered: Sequence[str], kept: ReportTemplate | None = None, *, is_permissive_change: bool = False
) -> Options:
    """The options tidied, or BadInput that names each field at fault.

    `offered` are the device's regimes. `kept` is the template that the report has now, which may be an archived one.
    """
    problems = [*_text_problems(options), *regime_problems(options, offered), *_date_problems(options)]
    problems += layout_problems(options)
    if options.template and options.template.is_archived and options.template != kept:
        problems.append(
            Problem("template", say("reports.settings.template-archived", template=quote(options.template.name)))
        )
    if options.parent_number.strip() and not options.appendix_start.strip():
        problems.append(Problem("parent_number", say("reports.settings.parent-without-appendix")))
    description = note("change_description", options.change_description)
    if is_permissive_change and not description:
        problems.append(Problem("change_description", say("reports.settings.no-change-description")))
    elif description and not is_permissive_change:
        problems.append(Problem("change_description", say("reports.settings.description-without-change")))
    if problems:
        raise BadInput(*problems)
    lines: dict[str, Any] = {name: " ".join(getattr(options, name).split()) for name in _LINES}
    regimes = tuple(regime for regime in offered if options.regimes is None or regime in options.regimes)
    remarks = note("remarks", options.remarks)
    return replace(options, **lines, regimes=regimes, remarks=remarks, change_description=description)


def note(place: str, text: str) -> str:
    """Free text of a few paragraphs, tidied, or BadInput. It is empty if nothing of it would show."""
    text = "\n".join(text.splitlines()).strip()
    if len(text) > LONGEST_NOTE:
        raise BadInput.at(place, say("reports.text.note-too-long", longest=LONGEST_NOTE, length=len(text)))
    try:
        for character in set(text):
            check_text(character, multiline=True)
    except ValueError as error:
        raise BadInput.at(place, say("reports.text.refused", problem=error)) from None
    return text if any(map(_shows, text)) else ""


def _shows(character: str) -> bool:
    return unicodedata.category(character)[0] in "LNPS" and character not in _BLANK_GLYPHS


def regime_name(regime: str) -> str:
    return all_regimes()[regime].name if regime in all_regimes() else quote(regime)


def layout_name(layout: str) -> str:
    """One that is no longer installed has only its id."""
    return LAYOUTS[layout].name if layout in LAYOUTS else layout


def regime_problems(options: Options, offered: Sequence[str]) -> Iterator[Problem]:
    if options.regimes == ():
        yield Problem("regimes", say("reports.settings.no-standard"))
    for regime in options.regimes or ():
        if regime not in offered:
            yield Problem("regimes", say("reports.settings.standard-not-on-device", standard=regime_name(regime)))


def layout_problems(options: Options) -> Iterator[Problem]:
    if options.layout not in LAYOUTS:
        yield Problem(
            "layout", say("reports.settings.unknown-layout", layout=quote(options.layout), layouts=", ".join(LAYOUTS))
        )
    elif (template := options.template) and template.layout != options.layout:
        yield Problem(
            "layout", say("reports.settings.other-layout", template=quote(template.name), layout=quote(template.layout))
        )


def _text_problems(options: Options) -> Iterator[Problem]:
    for name, longest in _LINES.items():
        text = getattr(options, name).strip()
        if len(text) > longest:
            yield Problem(name, say("reports.text.too-long", longest=longest))
            continue
        try:
            check_text(text)
        except ValueError as error:
            yield Problem(name, say("reports.text.refused", problem=error))
        else:
            if name == "number" and not "".join(text.split()).isprintable():
                yield Problem(name, say("reports.text.invisible-character"))


def _date_problems(options: Options) -> Iterator[Problem]:
    for name, day in options.dates():
        if day < EARLIEST_DATE:
            yield Problem(name, say("reports.settings.date-too-early", date=day))
    for (first, earlier), (second, later) in pairwise(options.dates()):
        if later < earlier:
            message = say(
                "reports.settings.dates-out-of-order",
                label=LABELS[second],
                date=later,
                other_label=LABELS[first],
                other_date=earlier,
            )
            yield Problem(second, message)


def _words(name: str, value: Any) -> str:
    if name == "regimes":
        return ", ".join(map(regime_name, value or ()))
    if name == "layout":
        return layout_name(value)
    if isinstance(value, bool):
        return "yes" if value else "no"
    return str(value or "")


def changes(old: Options, new: Options) -> list[Change]:
    """Unsaved history rows."""
    pairs = ((name, _words(name, getattr(old, name)), _words(name, getattr(new, name))) for name in LABELS)
    return [Change(place="Report", label=LABELS[name], old=was, new=now) for name, was, now in pairs if was != now]
