"""A measured power density. An evaluation cannot hold one, so the row's other figures must cover it."""

import math
import re

from labmpe.exposure import display
from labmpe.exposure.errors import quote
from labmpe.exposure.physics import from_db, to_db
from labmpe.messages import say
from labmpe.tabular.columns.cells import CellReader
from labmpe.tabular.columns.meanings import Column
from labmpe.tabular.columns.unread import USUAL_DISTANCE_CM
from labmpe.tabular.files.sheets import SheetLine
from labmpe.tabular.ledger import Fate, Ledger
from labmpe.tabular.readings.cross_checks import highest_eirp_dbm, raise_eirp
from labmpe.tabular.readings.row import Row, UnusedPower
from labmpe.tabular.vocabulary.headings import Meaning
from labmpe.tabular.vocabulary.terms import Term, distance_in, says, says_measured_density
from labmpe.tabular.vocabulary.words import WordRole, read_words

_SLACK = 1.03
_SLACK_OF_FIELDS = 1.1
_NEGLIGIBLE_MW_CM2 = 0.001


def densities_in(reader: CellReader, line: SheetLine, cells: dict[Column, str]) -> list[UnusedPower]:
    found = ((column, cell) for column, cell in cells.items() if column.meaning is Meaning.DENSITY)
    spot = reader.block.sheet.spot
    return [UnusedPower(reader, one, cell, spot(line, one.index)) for one, cell in found if re.search(r"\d", cell)]


def is_measured(column: Column, row: Row) -> bool:
    """By its heading, by a title, or because it is that of one side of the device."""
    if says(column.heading, Term.ESTIMATED):
        return False
    titles = filter(_is_only_of_a_density, row.surroundings)
    return says(column.heading, Term.SIDE) or any(map(says_measured_density, (column.heading, *titles)))


def _is_only_of_a_density(title: str) -> bool:
    """Many a report calls its calculation "RF exposure measurement", or gives the "measured power and density"."""
    words = read_words(title)
    return words.has(WordRole.DENSITY) and not words.has(WordRole.POWER) and not re.search("(?i)mpe|exposure", title)


def check_against_fields(rows: list[Row], found: UnusedPower, ledger: Ledger) -> None:
    """`rows` are those of the line that the density stands in."""
    ours, stated = max(_NEGLIGIBLE_MW_CM2, *(row.plane_wave_mw_cm2 for row in rows)), _mw_cm2(found)
    if stated is not None and stated <= ours * _SLACK_OF_FIELDS:
        ledger.enter(found.spot, Fate.CHECKED, "It is no higher than the fields give")
        return
    text = with_density_advice(
        say("table-checks.density-above-fields", heading=quote(found.column.heading), density=found.cell)
    )
    if ledger.ask("measured-density", text, {"no": "Do not use the density"}, found.spot):
        ledger.enter(found.spot, Fate.SET_ASIDE, "You said that it is not used")


def check_against_power(row: Row, found: UnusedPower, ledger: Ledger) -> None:
    """A lower density shows nothing unless its distance is known, since it may have been measured farther off."""
    stated, eirp_dbm, heading = _mw_cm2(found), highest_eirp_dbm(row), quote(found.column.heading)
    options = {"no": "Do not use the density"}
    if stated is None or eirp_dbm is None:
        text, raised_dbm = say("table-checks.density-cannot-be-checked", heading=heading, density=found.cell), 0.0
    else:
        own_cm = distance_in(found.column.heading) or row.distance_cm
        cm = own_cm or max(ledger.choices.distance_cm or 0, USUAL_DISTANCE_CM)
        percent = 100 if row.power_kind == "time-averaged" else float(row.duty_cycle_percent or 100)
        ours = from_db(eirp_dbm) * percent / 100 / (4 * math.pi * float(cm) ** 2)
        calculated, at_cm = display.significant(ours, 2, 3), display.given(cm)
        if stated <= ours * _SLACK and (own_cm or stated >= ours / _SLACK):
            ledger.enter(
                found.spot, Fate.CHECKED, say("table-checks.density-no-higher", calculated=calculated, cm=at_cm)
            )
            ledger.note("", say("table-checks.density-only-checked", heading=heading))
            return
        text = say("table-checks.density-differs", heading=heading, density=found.cell, calculated=calculated, cm=at_cm)
        raised_dbm = eirp_dbm + to_db(max(stated / ours, 1))
        options = ({"table": "Raise the power until it gives that density"} if stated > ours else {}) | options
    if answer := ledger.ask(f"measured-density:{found.column.key}", with_density_advice(text), options, found.spot):
        ledger.enter(found.spot, Fate.USED if answer == "table" else Fate.SET_ASIDE, options[answer])
    if answer == "table":
        raise_eirp(row, raised_dbm, is_top=True)


def _mw_cm2(found: UnusedPower) -> float | None:
    density = found.reader.read_limit(found.cell, found.column) if found.cell[0] not in ">≥≧＞" else None
    return None if density is None else float(density)


def with_density_advice(text: str) -> str:
    return f"{text} {say('table-checks.enter-density-as-field')}"
