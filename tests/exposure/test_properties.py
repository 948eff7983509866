import copy
import math
import random
from decimal import Decimal

import pytest
from pytest import approx

from labmpe.exposure import evaluate
from labmpe.exposure.evaluation.fileformat import validate
from labmpe.exposure.evaluation.overrides import override
from tests.exposure.builders import radio, result_of, simple
from tests.exposure.strategies import SEEDS, modes_in, random_device

ANY_DISTANCE = (0.3, 5, 20, 20, 20, 100)


def ratios(data):
    """Every ratio of the result, by regime and path."""
    found = {}
    for regime_result in result_of(data).regimes:
        found[regime_result.regime.id, ""] = regime_result.ratio
        found |= {(regime_result.regime.id, row.radiated.place.path): row.ratio for row in regime_result.rows}
        found |= {(regime_result.regime.id, group.place.path): group.ratio for group in regime_result.groups}
    return found


def more_power(data, chance):
    mode = chance.choice(modes_in(data))
    part = chance.choice([mode, *mode["measurements"]])
    for key in ("target_dbm", "tolerance_db", "total_dbm", "eirp_dbm", "erp_dbm", "field_dbuv_m"):
        if key in part:
            part[key] += 1
    if "chains_dbm" in part:
        part["chains_dbm"][0] += 3


def more_gain(data, chance):
    chance.choice(chance.choice(data["antennas"])["gains"])["dbi"] += 3
    if "directional_gain_dbi" in (mode := chance.choice(modes_in(data))):
        mode["directional_gain_dbi"] += 1


def more_duty_cycle(data, chance):
    for mode in modes_in(data):
        mode["duty_cycle_percent"] = chance.uniform(mode.get("duty_cycle_percent", 100), 100)


def another_radio(data, chance):
    data["radios"].append(radio("Another", simple(chance.uniform(-10, 30))))
    if data.get("simultaneous"):
        chance.choice(data["simultaneous"]).append("Another")


def another_reading(data, chance):
    for mode in modes_in(data):
        if mode["measurements"]:
            mode["measurements"].append({"mhz": chance.uniform(*mode["band_mhz"]), "eirp_dbm": chance.uniform(0, 35)})


@pytest.mark.parametrize("change", [more_power, more_gain, more_duty_cycle, another_radio, another_reading])
def test_more_of_anything_never_lowers_a_ratio(change):
    rises = 0
    for seed in SEEDS:
        data = random_device(seed, distances=ANY_DISTANCE)
        if seed % 2:
            for mode in modes_in(data):
                if change is not another_reading and all("mhz" in entry for entry in mode["measurements"] or [{}]):
                    del mode["band_mhz"]
        before = ratios(data)
        change(data, random.Random(seed))
        after = ratios(data)
        assert all(after[key] >= ratio * (1 - 1e-12) for key, ratio in before.items()), seed
        rises += any(after[key] > ratio * 1.001 for key, ratio in before.items())
    assert rises > len(SEEDS) / 4


def test_the_ratio_at_the_minimum_distance_is_1():
    for seed in SEEDS:
        evaluation = validate(random_device(seed, one_distance=True))
        for n, regime_result in enumerate(evaluate(evaluation).regimes):
            moved = override(evaluation, distance_cm=Decimal(repr(regime_result.min_distance_cm)))
            assert evaluate(moved).regimes[n].ratio == approx(1), seed


def shuffled(data, chance):
    data = copy.deepcopy(data)
    lists = [data["regimes"], data["antennas"], data["radios"], *(antenna["gains"] for antenna in data["antennas"])]
    lists += [data.get("simultaneous", []), *data.get("simultaneous", []), *(r["modes"] for r in data["radios"])]
    for mode in modes_in(data):
        lists.append(mode["measurements"])
        order = chance.sample(range(count := len(mode.get("antennas", []))), count)
        for part, key in [(mode, "antennas"), *((entry, "chains_dbm") for entry in mode["measurements"])]:
            if key in part:
                part[key] = [part[key][n] for n in order]
    for entries in lists:
        chance.shuffle(entries)
    return data


def outcome(data):
    result = result_of(data)
    figures = {
        regime_result.regime.id: (
            (regime_result.verdict, regime_result.ratio, regime_result.min_distance_cm),
            sorted((row.ratio, row.verdict, row.max_gain_dbi or 0) for row in regime_result.rows),
            sorted((sorted(group.radios), group.ratio, group.verdict) for group in regime_result.groups),
        )
        for regime_result in result.regimes
    }
    return figures, sorted((finding.code, finding.severity, finding.regime or "") for finding in result.findings)


def test_order_never_matters():
    for seed in SEEDS:
        data = random_device(seed, distances=ANY_DISTANCE)
        assert outcome(shuffled(data, random.Random(seed))) == outcome(data), seed


def test_a_regime_that_passes_still_passes_with_every_excess_declared():
    tried = 0
    for seed in range(600):
        data = random_device(seed)
        result = result_of(data)
        if not any(radiated.excess_db for radiated in result.radiated_powers):
            continue
        rows = {name["name"]: [] for name in data["radios"]}
        for radiated in result.radiated_powers:
            reading = {"eirp_dbm": radiated.eirp_dbm + radiated.excess_db}
            if metres := radiated.measurement and radiated.measurement.field_distance_m:
                # It stays a field strength, because that may be a loop's.
                dbuv_m = radiated.eirp_dbm + 90 + 10 * math.log10(30 / float(metres) ** 2)
                reading = {"field_dbuv_m": dbuv_m, "field_distance_m": metres}
            keys = {"band_mhz": radiated.span, "distance_cm": radiated.mode.distance_cm, "measurements": [reading]}
            rows[radiated.radio.name].append({"name": "Row", **keys})
        declared = result_of(data | {"radios": [radio(name, *modes) for name, modes in rows.items()]})
        for regime_result, truly in zip(result.regimes, declared.regimes, strict=True):
            assert (regime_result.verdict == "pass") == (truly.verdict == "pass"), seed
            tried += regime_result.verdict == "inconclusive"
    assert tried
