"""Rows that radiate more than their band's cap. A cap is not an exposure limit, so the verdict does not change."""

from collections.abc import Iterator
from itertools import groupby

from labmpe.exposure import display
from labmpe.exposure.findings import Finding, about_regime
from labmpe.exposure.physics import NOISE_DB
from labmpe.exposure.result import RegimeResult, Row
from labmpe.messages import say


def over_caps(regime_result: RegimeResult) -> Iterator[Finding]:
    """At most one for each mode."""
    if not regime_result.regime.eirp_caps:
        return
    capped = (row for row in regime_result.rows if row.radiated.mode.fcc_eirp_cap_dbm is not None and row.eirp_mw)
    for place, rows in groupby(capped, key=lambda row: row.radiated.place.of_mode()):
        row = max(rows, key=_burst_eirp_dbm)
        if _burst_eirp_dbm(row) > (row.cap_dbm or 0) + NOISE_DB:
            fact = say(
                "findings.over-cap.fact", eirp_dbm=display.db(_burst_eirp_dbm(row)), cap_dbm=display.given(row.cap_dbm)
            )
            if row.cap_gain_dbi is None:
                advice = say("findings.over-cap.advice.power")
            else:
                advice = say("findings.over-cap.advice.power-or-gain", gain_dbi=display.db_down(row.cap_gain_dbi))
            yield about_regime(
                "over-cap", "warning", place, regime_result.regime.id, fact, "fcc_eirp_cap_dbm", advice=advice
            )


def _burst_eirp_dbm(row: Row) -> float:
    radiated = row.radiated
    return (radiated.eirp_dbm or 0) - radiated.duty_db + radiated.burst_db
