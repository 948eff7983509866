"""The cap on a cellular row's radiated power, from its band's name or from the table's own limit."""

import math
from decimal import Decimal

from labmpe.exposure import display
from labmpe.exposure.errors import quote
from labmpe.exposure.physics import DIPOLE_GAIN_DB, to_db
from labmpe.exposure.regimes import all_regimes
from labmpe.exposure.technologies import CELLULAR
from labmpe.messages import say
from labmpe.tabular.columns.numbers import meaning_options
from labmpe.tabular.columns.unread import USUAL_DISTANCE_CM
from labmpe.tabular.ledger import COLUMN_QUESTION, Fate, Ledger
from labmpe.tabular.readings.cross_checks import highest_eirp_dbm
from labmpe.tabular.readings.radios import named_band_number
from labmpe.tabular.readings.row import Row, UnusedPower
from labmpe.tabular.vocabulary import cellular
from labmpe.tabular.vocabulary.headings import CAPS, Meaning
from labmpe.tabular.vocabulary.words import WordRole

M = Meaning
_DIPOLE_DB = Decimal(str(DIPOLE_GAIN_DB))
_SAME_CAP_DB = Decimal("0.1")
_ROUNDED_GAIN_DB = 0.1


def settle_cap(row: Row, ledger: Ledger) -> None:
    """The lower of the rule's cap and the table's counts, so that neither can raise the gain that is allowed."""
    number = named_band_number(row) if row.technology == CELLULAR and not row.measured else ""
    span = row.band or row.span
    known = cellular.cap_of(number, span) if number and span else None
    if known and row.mhz and not cellular.cap_of(number, (row.mhz, row.mhz)):
        # Many a table gives only the band's lowest frequency, so the cap is kept.
        parts = (display.span(band.capped_mhz) for band in cellular.capped_bands() if band.number == number)
        name = quote(row.band_label or row.mode)
        ledger.note("", say("table-readings.cap-for-part-of-band", band=name, mhz=", ".join(parts)))
    row.cap_dbm = known.cap_dbm if known else None
    for found in row.limits:
        if found.column.meaning in CAPS:
            _use_limit(row, found, known, ledger)
    for found in row.limits:
        if found.column.meaning is M.ALLOWED_GAIN:
            _check_allowed_gain(row, found, ledger)
    _doubt_gain(row, ledger)


def _use_limit(row: Row, found: UnusedPower, known: cellular.CappedBand | None, ledger: Ledger) -> None:
    column = found.column
    dbm = found.reader.read_limit(found.cell, column)
    if dbm is None or not (row.technology == CELLULAR or column.is_chosen):
        ledger.enter(found.spot, Fate.SET_ASIDE, "A limit")
        return
    # Under "ERP/EIRP limit", the FCC's rules give an ERP below 1 GHz.
    is_by_band = column.has(WordRole.ERP) and not column.is_chosen and bool(row.span and row.span[1] < 1000)
    dbm = round(dbm + (_DIPOLE_DB if column.meaning is M.ERP_CAP or is_by_band else 0), 2)
    if row.cap_dbm is None or dbm < row.cap_dbm - _SAME_CAP_DB:
        row.cap_dbm = dbm
        ledger.enter(found.spot, Fate.USED, column.meaning.label)
    else:
        ledger.enter(found.spot, Fate.CHECKED, say("table-readings.band-cap", dbm=display.given(row.cap_dbm)))
    if known and abs(dbm - known.cap_dbm) > _SAME_CAP_DB:
        message = say(
            "table-readings.cap-differs",
            table_dbm=display.given(dbm),
            clause=known.clause,
            cap_dbm=display.given(known.cap_dbm),
        )
        ledger.note(f"{found.spot} ({column.name})", message)


def _check_allowed_gain(row: Row, found: UnusedPower, ledger: Ledger) -> None:
    dbi = found.reader.read_limit(found.cell, found.column)
    ledger.enter(found.spot, Fate.SET_ASIDE, "The highest gain that is allowed, not the antenna's")
    if not row.has_gain:
        ledger.note("", say("table-readings.allowed-gain-not-used", heading=quote(found.column.heading)))
    if dbi is not None and row.cap_dbm is not None and row.top_dbm is not None:
        by_cap = float(row.cap_dbm) - row.top_dbm
        ledger.enter(found.spot, Fate.CHECKED, say("table-readings.cap-allows", dbi=display.db_down(by_cap)))
        if float(dbi) > by_cap + _ROUNDED_GAIN_DB and not found.column.has(WordRole.DENSITY):
            message = say(
                "table-readings.allowed-gain-above-cap", table_dbi=display.given(dbi), cap_dbi=display.db_down(by_cap)
            )
            ledger.note(f"{found.spot} ({found.column.name})", message)


def _doubt_gain(row: Row, ledger: Ledger) -> None:
    """A "Max gain" that takes the power just to the cap, or to the FCC's limit, was worked out from that."""
    column = row.gain_column
    if not column or column.is_chosen or not column.has(WordRole.MAX) or row.technology != CELLULAR:
        return
    if (eirp_dbm := highest_eirp_dbm(row)) is None:
        return
    tops = [] if row.cap_dbm is None else [float(row.cap_dbm), float(row.cap_dbm - _DIPOLE_DB)]
    if (span := row.span) and (
        limit := all_regimes()["fcc"].tables["general"].lowest((float(span[0]), float(span[1])))
    ):
        tops.append(to_db(limit.mw_cm2 * 4 * math.pi * float(row.distance_cm or USUAL_DISTANCE_CM) ** 2))
    if any(abs(eirp_dbm - top) <= _ROUNDED_GAIN_DB for top in tops):
        text = say("table-readings.gain-or-allowed-gain", heading=quote(column.heading))
        ledger.ask(COLUMN_QUESTION + column.key, text, meaning_options(column.meaning, M.ALLOWED_GAIN), row.spot)
