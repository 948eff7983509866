"""What the overview says of a row, whichever method decides it."""

from collections.abc import Iterator
from typing import Any

from labmpe.devices.sheet.fields import FIELDS
from labmpe.exposure import display
from labmpe.exposure.power.gain import RULES
from labmpe.exposure.power.radiated import RadiatedPower
from labmpe.exposure.regimes.limits import FIELD_UNITS
from labmpe.exposure.result import Row
from labmpe.messages import say

Data = dict[str, Any]
_FIELD_LIMIT_CODES = {"E": "review.basis.e-limit", "H": "review.basis.h-limit", "B": "review.basis.b-limit"}


def row_inputs(row: Row) -> Data:
    radiated = row.radiated
    return {
        "label": radiated.place.label,
        "basis": "; ".join([*_power_basis(radiated), *_cap(row), *_field_limit(row)]),
        "power_dbm": display.db(radiated.power_dbm),
        "gain_dbi": display.db(radiated.gain_dbi),
        "eirp_dbm": display.db(radiated.eirp_dbm),
        "distance_cm": display.given(row.distance_cm),
    }


def far_field_row(row: Row) -> Data:
    """For a row that MPE judges."""
    scale = row.conditions.regime.units_per_mw_cm2
    return row_inputs(row) | {
        "density": display.density(None if row.density_mw_cm2 is None else row.density_mw_cm2 * scale),
        "limit": display.density(row.limit.mw_cm2 * scale if row.limit else None),
        "ratio": display.ratio(row.ratio),
    }


def measured_values(radiated: RadiatedPower) -> Iterator[str]:
    for key in radiated.measurement.measured_keys if radiated.measurement else ():
        yield f"{FIELDS['measurement'][key].label}: {display.given(getattr(radiated.measurement, key))}"


def _field_limit(row: Row) -> Iterator[str]:
    """The page shows each limit as a power density. One that comes from a field is not in the standard's table."""
    if row.mpe_applies and (limit := row.limit) and limit.quantity in FIELD_UNITS:
        value = f"{limit.cell.at(limit.mhz):.4g} {FIELD_UNITS[limit.quantity]}"
        yield say(_FIELD_LIMIT_CODES[limit.quantity], limit=value)


def _cap(row: Row) -> Iterator[str]:
    if (gain_dbi := row.cap_gain_dbi) is not None:
        yield say("review.basis.cap", cap_dbm=display.given(row.cap_dbm), gain_dbi=display.db_down(gain_dbi))


def _power_basis(radiated: RadiatedPower) -> Iterator[str]:
    """The choices behind a row's EIRP that its figures do not show. None of them applies to a measured value."""
    if radiated.is_measured:
        return
    mode, chains = radiated.mode, len(radiated.antenna_gains_dbi)
    if chains > 1:
        yield say("review.basis.chains", chains=chains, rule=RULES[mode.gain_rule].name)
    elif mode.directional_gain_dbi is not None:
        yield say("review.basis.declared-gain")
    if radiated.radiated_dbm is not None:
        yield say("review.basis.radiated")
    if mode.target_dbm is not None:
        target, tolerance = display.given(mode.target_dbm), display.given(mode.tolerance_db)
        yield say("review.basis.tune-up", target_dbm=target, tolerance_db=tolerance)
    if radiated.duty_db:
        yield say("review.basis.duty-cycle", percent=display.given(mode.duty_cycle_percent))
