"""The working from a row's readings to its EIRP."""

from collections import defaultdict

from labmpe.exposure import display, physics
from labmpe.exposure.display import db, given
from labmpe.exposure.former import keep_former_names
from labmpe.exposure.power.gain import RULES, SOURCE, array_gain_db
from labmpe.exposure.power.radiated import RadiatedPower
from labmpe.exposure.steps import OET_65, Step, added, term
from labmpe.messages import say

_RADIATED = "FCC KDB 412172 D01"
_TUNE_UP = "FCC KDB 447498, maximum tune-up power"


def gain_steps(radiated: RadiatedPower) -> list[Step]:
    if radiated.gain_dbi is None:
        return [Step("Gain", say("calculation.gain.unknown"), "", "unknown", "")]
    value = f"{db(radiated.gain_dbi)} dBi"
    if not radiated.antenna_gains_dbi:
        return [Step("Directional gain", "G, as declared for the mode", "", value, "")]
    alike = defaultdict(list)
    for antenna, net_dbi in zip(radiated.antennas, radiated.antenna_gains_dbi, strict=True):
        alike[net_dbi, antenna.cable_loss_db].append(antenna.name)
    steps = [
        Step(
            say("calculation.gain.of-antennas", antennas=", ".join(names)),
            "G = highest gain in the band − cable loss",
            f"{given(round(net_dbi + float(loss_db), 9))} − {given(loss_db)}",
            f"{db(net_dbi)} dBi",
            "",
        )
        for (net_dbi, loss_db), names in alike.items()
    ]
    if len(radiated.antennas) > 1:
        rule = RULES[radiated.mode.gain_rule]
        title = say("calculation.gain.directional", use=rule.use)
        steps.append(Step(title, f"G = {rule.formula}", _rule(radiated), value, SOURCE))
    return steps


def _rule(radiated: RadiatedPower) -> str:
    mode, gains = radiated.mode, [db(gain) for gain in radiated.antenna_gains_dbi]
    if mode.gain_rule == "correlated":
        return f"10·log[({' + '.join(f'10^({gain}/20)' for gain in gains)})² / {len(gains)}]"
    if mode.gain_rule == "uncorrelated":
        return f"10·log[({' + '.join(f'10^({gain}/10)' for gain in gains)}) / {len(gains)}]"
    highest, spread = f"max({', '.join(gains)})", f"log({len(gains)}/{given(mode.streams)})"
    if mode.gain_rule == "beamforming":
        return f"{highest} + 10·{spread}"
    return f"{highest} + min(5·{spread}, 3)" if array_gain_db(mode) else highest


def _radiated_step(radiated: RadiatedPower) -> Step:
    reading, value = radiated.measurement, f"{db(radiated.radiated_dbm)} dBm"
    assert reading
    if reading.erp_dbm is not None:
        numbers = f"{given(reading.erp_dbm)} + {physics.DIPOLE_GAIN_DB}"
        return Step("Measured EIRP", f"EIRP = ERP + {physics.DIPOLE_GAIN_DB} dB", numbers, value, _RADIATED)
    if reading.field_dbuv_m is not None:
        formula = "EIRP = 10·log[1000 × (E × r)² / 30], with E in V/m and r in m"
        field_v_m = f"10^(({given(reading.field_dbuv_m)} − 120)/20)"
        numbers = f"10·log[1000 × ({field_v_m} × {given(reading.field_distance_m)})² / 30]"
        return Step("Measured EIRP", formula, numbers, value, _RADIATED)
    return Step("Measured EIRP", "EIRP, as measured", "", value, "")


def total_steps(radiated: RadiatedPower) -> list[Step]:
    reading, value = radiated.measurement, f"{db(radiated.measured_dbm)} dBm"
    if radiated.radiated_dbm is not None:
        if radiated.gain_dbi is None:
            return [_radiated_step(radiated)]
        numbers = f"{db(radiated.radiated_dbm)} − {term(db(radiated.gain_dbi))}"
        return [_radiated_step(radiated), Step("Measured power", "P = EIRP − G", numbers, value, _RADIATED)]
    if reading is None or radiated.measured_dbm is None:
        return [Step("Measured power", say("calculation.power.no-reading"), "", "none", "")]
    if reading.chains_dbm and len(reading.chains_dbm) > 1:
        numbers = f"10·log({' + '.join(f'10^({given(chain)}/10)' for chain in reading.chains_dbm)})"
        clause = say("calculation.power.summing-clause", source=SOURCE)
        return [Step("Sum of the chains", "P = 10·log(Σ 10^(chain/10))", numbers, value, clause)]
    return [Step("Measured power", "P, as measured", "", value, "")]


def power_steps(radiated: RadiatedPower) -> list[Step]:
    mode, title = radiated.mode, "Evaluated power"
    if radiated.power_dbm is None:
        return [Step(title, say("calculation.power.unknown"), "", "unknown", "")]
    value, measured = f"{db(radiated.power_dbm)} dBm", db(radiated.measured_dbm)
    if mode.target_dbm is None:
        numbers = f"{measured} + {given(mode.tolerance_db)}"
        return [*total_steps(radiated), Step(title, "P = measured + tolerance", numbers, value, _TUNE_UP)]
    tune_up = f"{given(mode.target_dbm)} + {given(mode.tolerance_db)}"
    if radiated.measured_dbm is None:
        return [Step(title, "P = target + tolerance", tune_up, value, _TUNE_UP)]
    formula = "P = max(measured, target + tolerance)"
    return [*total_steps(radiated), Step(title, formula, f"max({measured}, {tune_up})", value, _TUNE_UP)]


def eirp_steps(radiated: RadiatedPower) -> list[Step]:
    mode = radiated.mode
    if radiated.eirp_dbm is None:
        return []
    if radiated.power_dbm is None:
        steps, formula = total_steps(radiated), "EIRP = measured EIRP + tolerance"
        terms = [db(radiated.radiated_dbm), given(mode.tolerance_db)]
    else:
        steps, formula = [*gain_steps(radiated), *power_steps(radiated)], "EIRP = P + G"
        terms = [db(radiated.power_dbm), db(radiated.gain_dbi)]
    if radiated.duty_db:
        formula += " + 10·log(duty cycle)"
        terms.append(f"10·log({given(mode.duty_cycle_percent)}/100)")
    elif mode.power_kind == "time-averaged":
        formula = say("calculation.power.includes-duty-cycle", formula=formula)
    value = f"{db(radiated.eirp_dbm)} dBm = {display.milliwatts(physics.from_db(radiated.eirp_dbm))} mW"
    return [*steps, Step("EIRP", formula, added(terms), value, OET_65)]


keep_former_names(__name__)
