"""A regime's limits as a page prints them: its tables, and the limit in each of a device's bands."""

import re
from typing import NamedTuple

from django.utils.html import escape
from django.utils.safestring import SafeString, mark_safe

from labmpe.exposure import Evaluation, display
from labmpe.exposure.physics import Span
from labmpe.exposure.power.radiated import band_of
from labmpe.exposure.printed_limits import PrintedCell, markup_of, printed_lines, unit_of_table
from labmpe.exposure.regimes import Regime, all_regimes
from labmpe.exposure.regimes.limits import QUANTITY_NAMES, LimitTable
from labmpe.messages import say


class PrintedLimitTable(NamedTuple):
    title: str
    clause: str
    headings: list[tuple[str, str]]
    """Each column's name and unit."""
    lines: list[list[str]]
    has_plane_wave: bool


class BandLimit(NamedTuple):
    span: Span
    radios: str
    limit: str | None
    """In the regime's unit."""
    limit_mhz: float | None


def printed_tables(regime: Regime) -> list[PrintedLimitTable]:
    return [_printed_table(regime, table) for table in regime.tables.values()]


def _printed_table(regime: Regime, table: LimitTable) -> PrintedLimitTable:
    headings = [(f"{QUANTITY_NAMES[name]} {name}", unit_of_table(regime, name)) for name in table.quantities]
    printed = printed_lines(table, lambda mhz: say("standards.limit-from", mhz=mhz))
    lines: list[list[str]] = [[_html(cell) for cell in line] for line in printed]
    headings = [("Frequency", "MHz"), *headings, ("Averaging", "min")]
    return PrintedLimitTable(table.title, table.clause, headings, lines, any(line.plane_wave for line in table.ranges))


def formula_html(formula: str) -> SafeString:
    return _html(PrintedCell(markup_of(formula)))


def _html(cell: PrintedCell) -> SafeString:
    typeset = re.sub(r"\^\{(.*?)\}", r"<sup>\1</sup>", escape(cell.markup).replace("*f*", "<i>f</i>"))
    return mark_safe(escape(cell.before) + typeset + escape(cell.after))


def device_bands(regime: Regime, evaluation: Evaluation) -> list[BandLimit]:
    """The bands of the modes that the regime's market has, finished or not, from the lowest up."""
    radios_in: dict[Span, dict[str, None]] = {}
    for _, radio, mode in evaluation.modes():
        markets = {all_regimes()[name].market for name in mode.regimes or [regime.id]}
        if regime.market in markets and (span := band_of(mode)):
            radios_in.setdefault(span, {})[radio.name] = None
    bands = []
    for span, names in sorted(radios_in.items()):
        limit = regime.tables[evaluation.environment].lowest(span)
        shown = display.density(limit.mw_cm2 * regime.units_per_mw_cm2) if limit else None
        bands.append(BandLimit(span, ", ".join(names), shown, limit.mhz if limit else None))
    return bands
