"""The highest antenna gain of each band in each market: by exposure, by the cap, and the lower.

What the other radios leave is labmpe's figure, so a radio's gains hold only while the others' inputs are unchanged.
"""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from labmpe.exposure import Result, display, physics
from labmpe.exposure.advice.max_gain import GainLine, GainTable, MarketGain
from labmpe.exposure.display import SHORTEST_MPE_DISTANCE_CM
from labmpe.exposure.evaluation import quantities
from labmpe.exposure.power.radiated import RadiatedPower
from labmpe.exposure.regimes import Regime
from labmpe.messages import say
from reports.documents.model.ordering import grouped
from reports.documents.writers.excel import inputs
from reports.documents.writers.excel.readings import DUTY, POWER, Readings, frequency
from reports.documents.writers.excel.rows import DISTANCE, METHOD, Rows
from reports.documents.writers.excel.sheets import NONE, Copied, ExcelSheet, Formula, Value

_RADIO, _MODE, _FROM, _TO, _MARKET = "Radio", "Mode", "Band from (MHz)", "Band to (MHz)", "Standard"
_LIMIT, _ROOM, _CAP = "Limit (mW/cm²)", "Left by the other radios", "Cap (dBm EIRP)"
_BY_EXPOSURE, _BY_CAP, _LOWER = "Gain by exposure (dBi)", "Gain by cap (dBi)", "Maximum gain (dBi)"
_EVERYWHERE, _OTHERS, _REASON = "In all markets (dBi)", "Other radios' inputs", "Why there is no gain"
_HEADINGS = (
    *(_RADIO, _MODE, _FROM, _TO, _MARKET, METHOD, POWER, DUTY, DISTANCE, _LIMIT, _ROOM, _CAP),
    *(_BY_EXPOSURE, _BY_CAP, _LOWER, _EVERYWHERE, inputs.HEADING, _OTHERS),
)
_RANGES = {
    POWER: quantities.RADIATED_POWER,
    DUTY: quantities.DUTY_CYCLE,
    DISTANCE: quantities.DISTANCE,
    _CAP: quantities.RADIATED_POWER,
}


class _Entry(NamedTuple):
    """One line of the sheet."""

    line: GainLine
    regime: Regime
    radiated_powers: list[RadiatedPower]
    """The mode's lines on the Readings sheet. A mode with no gain has none."""
    first: int
    """The mode's first line on this sheet."""

    @property
    def gain(self) -> MarketGain:
        return self.line.markets[self.regime.id]


def write_max_gains(
    sheet: ExcelSheet, result: Result, table: GainTable, readings: Readings, rows: dict[str, Rows]
) -> None:
    """`rows` has each regime's sheet of rows, by its id."""
    sheet.title("Maximum antenna gain")
    for words in (say("workbook.gain.by-mpe"), say("workbook.gain.by-cap"), say("workbook.gain.inputs")):
        sheet.append([words], measure=False)
    has_reasons = any(gain.reason for line in table.lines for gain in line.markets.values())
    sheet.headings([*_HEADINGS, *([_REASON] if has_reasons else [])], frozen_columns=2)
    entries, start = list(_entries(result, table, sheet.row)), sheet.row
    lines_of = grouped(range(start, start + len(entries)), lambda n: entries[n - start].line.place.radio.name)
    others = {radio: _other_radios(sheet, radio, lines_of, rows) for radio in lines_of}
    for entry in entries:
        line, mode = entry.line, entry.line.place.mode
        assert mode
        cells: dict[str, Value] = {
            _RADIO: line.place.radio.name,
            _MODE: f"{mode.name} ({mode.configuration})" if mode.configuration else mode.name,
            _FROM: frequency(line.band[0]),
            _TO: frequency(line.band[1]),
            _MARKET: entry.regime.standard,
            METHOD: entry.gain.method,
            _OTHERS: others[line.place.radio.name],
            _REASON: entry.gain.reason,
        }
        sheet.append_under(cells | _inputs(sheet, entry, readings, rows[entry.regime.id]) | _gains(sheet, entry))


def _entries(result: Result, table: GainTable, first: int) -> Iterator[_Entry]:
    radiated_powers = grouped(result.radiated_powers, lambda radiated: radiated.place.of_mode().path)
    for line in table.lines:
        for regime in table.regimes:
            if regime.id in line.markets:
                yield _Entry(line, regime, radiated_powers.get(line.place.path, []), first)
        first += len(line.markets)


def _other_radios(sheet: ExcelSheet, radio: str, lines_of: dict[str, list[int]], rows: dict[str, Rows]) -> Value:
    runs = sheet.runs(
        inputs.HEADING, (line for name, radio_lines in lines_of.items() if name != radio for line in radio_lines)
    )
    for each in rows.values():
        spans = (span for name, span in each.radios.items() if name != radio)
        runs += each.sheet.runs(inputs.HEADING, (line for first, last in spans for line in range(first, last + 1)))
    return inputs.state_of_all(runs) if runs else inputs.AS_ENTERED


def _inputs(sheet: ExcelSheet, entry: _Entry, readings: Readings, rows: Rows) -> dict[str, Value]:
    line, terms, here, mode = entry.line, entry.gain.terms, sheet.here, entry.line.place.mode
    figures = {POWER: line.power_dbm, DUTY: 100 * physics.from_db(line.duty_db)}
    figures |= {DISTANCE: terms.distance_cm} if terms else {}
    figures |= {_CAP: line.cap_dbm} if line.cap_dbm is not None and entry.gain.by_cap_dbi is not None else {}
    cells: dict[str, Value] = dict(figures)
    is_valid = [inputs.in_range({here(heading): _RANGES[heading] for heading in figures})]
    is_unchanged = [inputs.is_still(here(heading), figure) for heading, figure in figures.items()]
    if len(entry.radiated_powers) == 1 and mode and len(mode.measurements) <= 1:
        (radiated,) = entry.radiated_powers
        state = rows.sheet.address(inputs.HEADING, rows.numbers[id(radiated)])
        cells |= {heading: Formula(readings.address(heading, radiated), figures[heading]) for heading in (POWER, DUTY)}
        if terms:
            cells[DISTANCE] = Formula(rows.sheet.address(DISTANCE, rows.numbers[id(radiated)]), terms.distance_cm, 1)
        is_valid.append(inputs.holds(state))
        is_unchanged.append(inputs.is_as_entered(state))
    else:
        if sheet.row != entry.first:
            cells |= {heading: Formula(here(heading, entry.first), figures[heading]) for heading in (POWER, DUTY)}
        if entry.radiated_powers:
            run = rows.sheet.address(inputs.HEADING, *(rows.numbers[id(entry.radiated_powers[n])] for n in (0, -1)))
            is_valid.append(f"{inputs.count(run, inputs.AS_ENTERED)}={len(entry.radiated_powers)}")
    if mode and mode.power_kind == "time-averaged":
        is_valid.append(f"{here(DUTY)}=100")
    if terms:
        cells |= {_LIMIT: Copied(terms.limit_mw_cm2, 4), _ROOM: Copied(terms.room, 4)}
        is_valid.append(f"{here(DISTANCE)}>={SHORTEST_MPE_DISTANCE_CM:g}")
    return cells | {inputs.HEADING: inputs.state(is_valid, is_unchanged)}


def _gains(sheet: ExcelSheet, entry: _Entry) -> dict[str, Value]:
    line, gain, here = entry.line, entry.gain, sheet.here
    state, others = here(inputs.HEADING), inputs.is_as_entered(here(_OTHERS))
    if terms := gain.terms:
        eirp = f"10*LOG10({here(_ROOM)}*{here(_LIMIT)}*4*PI()*{here(DISTANCE)}^2)"
        # The channel with the least gain can be one with less power and a lower limit.
        power = _plus(here(POWER), terms.power_dbm - line.power_dbm)
        holds, by_exposure = inputs.holds(state), _rounded_down(f"{eirp}-{power}-10*LOG10({here(DUTY)}/100)")
    else:
        holds = inputs.is_as_entered(state)
        by_exposure = f'"{NONE}"' if gain.by_exposure_dbi is None else display.db_down(gain.by_exposure_dbi)
    cells: dict[str, Value] = {_BY_EXPOSURE: _gain(f"AND({holds},{others})", by_exposure, gain.by_exposure_dbi)}
    if gain.by_cap_dbi is not None and line.cap_dbm is not None:
        # A time-averaged power has its duty cycle counted back in.
        power = _plus(here(POWER), line.cap_dbm - line.power_dbm - gain.by_cap_dbi)
        cells[_BY_CAP] = _gain(inputs.holds(state), _rounded_down(f"{here(_CAP)}-{power}"), gain.by_cap_dbi)
    cells[_LOWER] = _lowest([here(heading) for heading in cells], gain.allowed_dbi)
    if sheet.row == entry.first:
        of_markets = [here(_LOWER, entry.first + n) for n in range(len(line.markets))]
        cells[_EVERYWHERE] = _lowest(of_markets, None if line.allowed_dbi is None else float(line.allowed_dbi))
    return cells


def _plus(cell: str, db: float) -> str:
    return f"({cell}{db:+.12g})" if abs(db) > physics.NOISE_DB else cell


def _rounded_down(formula: str) -> str:
    """The inner rounding sheds binary noise."""
    return f"INT(ROUND(100*({formula}),9))/100"


def _gain(holds: str, formula: str, dbi: float | None) -> Formula:
    return Formula(f'IF({holds},{formula},"{inputs.AGAIN}")', None if dbi is None else float(display.db_down(dbi)))


def _lowest(cells: Sequence[str], dbi: float | None) -> Formula:
    listed = ",".join(cells)
    lowest = f'IF(COUNT({listed})={len(cells)},MIN({listed}),"{NONE}")'
    return _gain(f"AND({','.join(map(inputs.holds, cells))})", lowest, dbi)
