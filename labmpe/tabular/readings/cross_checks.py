"""A row's own total, EIRP and other unused powers against ours. A higher one is a question, and a lower one a note."""

import math
from dataclasses import replace
from decimal import Decimal
from functools import lru_cache

from labmpe.exposure import display
from labmpe.exposure.errors import quote
from labmpe.exposure.evaluation.quantities import TOLERANCE
from labmpe.exposure.physics import DIPOLE_GAIN_DB, eirp_dbm_from_field, to_db
from labmpe.messages import say
from labmpe.tabular.columns.meanings import Column
from labmpe.tabular.ledger import Fate, Ledger, Unanswered
from labmpe.tabular.readings.row import Row, UnusedPower
from labmpe.tabular.vocabulary import units
from labmpe.tabular.vocabulary.headings import POWERS, Meaning, chain_in
from labmpe.tabular.vocabulary.words import WordRole

M = Meaning
R = WordRole
_RADIATED = (M.EIRP, M.ERP, M.FIELD)
_USUAL_FIELD_DISTANCE_M = 3
_MAX_ROUNDING_DB = 0.5
_DIPOLE_DB = Decimal(str(DIPOLE_GAIN_DB))


def check_row(row: Row, ledger: Ledger) -> None:
    # A total that is taken comes first, since it may explain the EIRP.
    for unused in sorted(row.unused_powers, key=lambda unused: _as_power(unused.column).meaning in _RADIATED):
        try:
            _check(row, unused, ledger)
        except ValueError as fault:
            ledger.refuse(f"{unused.spot} ({unused.column.name})", str(fault), unused.spot)
        except Unanswered:
            pass


def check_against_gain(row: Row, gain_dbi: float, ledger: Ledger) -> None:
    """For a row with a power and an EIRP, whose gain only the device knows."""
    if (
        (row.has_gain and not row.gain_is_supplied)
        or (top := row.top_dbm) is None
        or (stated := row.radiated_dbm) is None
    ):
        return
    if stated > top + gain_dbi + row.rounding_db + 0.05:
        theirs, ours = display.db(stated), display.db(top + gain_dbi)
        text = say("table-checks.eirp-above-device-gain", table_dbm=theirs, calculated_dbm=ours)
        options = {"table": "Use the table's EIRP where it is higher", "ours": "Use the power and the device's gain"}
        if ledger.ask("higher:device-gain", text, options, row.spot) == "table":
            raise_power(row, stated - gain_dbi, is_top=False)


def highest_eirp_dbm(row: Row) -> float | None:
    """Before any duty cycle."""
    if (top := row.top_dbm) is not None and (gain := row.net_gain_dbi) is not None:
        return top + gain
    radiated = _radiated_dbm(row)
    return None if radiated is None else radiated + float(row.tolerance_db or 0)


def raise_power(row: Row, dbm: float, *, is_top: bool) -> None:
    """As a target, so that the reading is kept. A reading that was too low still gets its tolerance on top."""
    gets_tolerance = not is_top and row.target_dbm is None
    if gets_tolerance or dbm > (row.top_dbm if row.top_dbm is not None else -math.inf):
        row.target_dbm = units.rounded_db(dbm) - (0 if gets_tolerance else row.tolerance_db or 0)


def raise_eirp(row: Row, dbm: float, *, is_top: bool) -> None:
    if row.top_dbm is not None and (gain := row.net_gain_dbi) is not None:
        raise_power(row, dbm - gain, is_top=is_top)
    elif (radiated := _radiated_dbm(row)) is None:
        row.eirp_dbm = units.rounded_db(dbm)
    elif (gap := units.rounded_db(dbm - radiated) + (0 if is_top else row.tolerance_db or 0)) not in TOLERANCE:
        row.eirp_dbm = units.rounded_db(max(dbm, radiated))
    else:
        row.tolerance_db = max(gap, row.tolerance_db or gap)


def _radiated_dbm(row: Row) -> float | None:
    if row.radiated_dbm is None and row.field_dbuv_m is not None:
        return _field_dbm(row, row.field_dbuv_m)
    return row.radiated_dbm


def _field_dbm(row: Row, dbuv_m: Decimal) -> float:
    return eirp_dbm_from_field(float(dbuv_m), float(row.field_distance_m or _USUAL_FIELD_DISTANCE_M))


@lru_cache(maxsize=256)
def _as_power(column: Column) -> Column:
    """A column that is not read, as it would be read if it were a power."""
    if column.meaning in POWERS:
        return column
    named = column.named_units & set(units.POWER)
    meaning = M.EIRP if column.has(R.EIRP, R.RADIATED) else M.ERP if column.has(R.ERP) else M.TOTAL
    return replace(column, meaning=meaning, unit=named.pop() if len(named) == 1 else "")


def _check(row: Row, unused: UnusedPower, ledger: Ledger) -> None:
    reader, column = unused.reader, _as_power(unused.column)
    is_radiated = column.meaning in _RADIATED or row.top_dbm is None
    ours = _our_eirps(row) if is_radiated else _our_powers(row, column)
    if column.meaning in _RADIATED and not row.has_gain and row.top_dbm is not None and unused.column.meaning in POWERS:
        ledger.enter(unused.spot, Fate.USED, column.meaning.label)
    if not ours:
        ledger.enter(unused.spot, Fate.SET_ASIDE, "There is no gain to check it with")
        return
    # With no unit, a figure that agrees with ours in some unit needs no question.
    tried = ("dBm", "mW", "W") if not column.unit and column.meaning is not M.FIELD else ()
    guesses = (
        _stated_dbm(row, column, figure)
        for unit in tried
        if (figure := reader.peek(unused.cell, column, unit)) is not None
    )
    if any(abs(guess - one) <= row.rounding_db + 0.05 for guess in guesses for one in ours):
        ledger.enter(unused.spot, Fate.CHECKED, "It agrees with the calculated value")
        return
    figure, tolerance = reader.tune_up(unused.cell, column)
    stated = _stated_dbm(row, column, figure + (tolerance or 0))
    rounding = reader.rounding_db(unused.cell, column)
    slack = row.rounding_db + (
        rounding if stated < 10 and units.is_linear(column.unit) else min(rounding, _MAX_ROUNDING_DB)
    )
    is_known = unused.column.meaning in POWERS
    is_top = column.has(R.TUNE_UP, R.TOLERANCE) or not is_known
    duty_db = to_db(float(row.duty_cycle_percent or 100) / 100)
    if any(abs(stated - one - less) <= slack for one in ours for less in (0, duty_db)):
        ledger.enter(unused.spot, Fate.CHECKED, "It agrees with the calculated value")
    elif stated < (max(ours) if is_top or row.target_dbm is not None else ours[0]):
        ledger.enter(unused.spot, Fate.CHECKED, say("table-checks.lower-than-calculated", dbm=display.db(max(ours))))
        if is_known and column.meaning is not M.CHAIN and (is_radiated or row.conducted_dbm is not None):
            message = say("table-checks.lower-power", table_dbm=display.db(stated), calculated_dbm=display.db(ours[0]))
            ledger.note(f"{unused.spot} ({column.name})", message)
    else:
        text = say(
            "table-checks.higher-power",
            heading=quote(column.heading),
            table_dbm=display.db(stated),
            calculated_dbm=display.db(ours[0]),
        )
        if not is_known:
            reader.ask_meaning(
                unused.column,
                f"{text} {say('table-checks.what-is-the-column')}",
                (M.TUNE_UP, M.EIRP) if not is_radiated else (M.EIRP, M.ERP, M.TUNE_UP),
            )
            return
        options = {"table": "Use that column where it is higher", "ours": "That column is wrong: use the other figures"}
        answer = ledger.ask(f"higher:{column.key}", text, options, unused.spot)
        if answer == "table":
            whole = stated + (to_db(row.count) if column.meaning is M.CHAIN else 0)
            (raise_eirp if is_radiated else raise_power)(row, whole, is_top=is_top)
        if answer:
            ledger.enter(unused.spot, Fate.USED if answer == "table" else Fate.SET_ASIDE, options[answer])


def _stated_dbm(row: Row, column: Column, figure: Decimal) -> float:
    if column.meaning is M.FIELD:
        return _field_dbm(row, figure)
    return float(figure + (_DIPOLE_DB if column.meaning is M.ERP else 0))


def _our_powers(row: Row, column: Column) -> list[float]:
    """The reading, and then the top of the tune-up range."""
    row_powers = [
        float(dbm)
        for name, dbm in row.chains.items()
        if column.chain and chain_in(units.plain(name), short=True) == column.chain
    ]
    return row_powers or [dbm for dbm in (row.conducted_dbm, row.top_dbm) if dbm is not None]


def _our_eirps(row: Row) -> list[float]:
    if row.top_dbm is not None and (gain := row.net_gain_dbi) is not None:
        return [dbm + gain for dbm in (row.conducted_dbm, row.top_dbm) if dbm is not None]
    return [dbm for dbm in (_radiated_dbm(row), highest_eirp_dbm(row)) if dbm is not None]
