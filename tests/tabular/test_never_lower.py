"""Tables built from a known device, with invented headings, stray columns and moved notes.

The reader must give the device's exposure, or ask.
"""

import math
import random
from dataclasses import dataclass
from decimal import Decimal

import pytest

from labmpe.exposure import BadInput, evaluate
from labmpe.tabular.ledger import TableChoices
from labmpe.tabular.merge.merger import new_evaluation
from labmpe.tabular.table import read_table
from tests.tabular.samples import xlsx

RADIOS = [
    [("802.11b", 2412), ("802.11g", 2437)],
    [("802.11a", 5180), ("802.11ac VHT20", 5745)],
    [("BLE", 2402), ("BT EDR", 2441)],
    [("Zigbee", 2440)],
]
KNOWN = {
    "power": ["Power", "Conducted power", "平均功率", "送信電力", "Sendeleistung", "출력"],
    "gain": ["Gain", "Antenna gain", "天線增益", "アンテナ利得", "Antennengewinn", "안테나 이득"],
    "tolerance": ["Tolerance", "Tune-up tolerance", "公差", "許容差", "Toleranz"],
    "distance": ["Distance", "Separation distance", "距离", "Abstand", "이격거리"],
}
UNITS = {"power": "dBm", "gain": "dBi", "tolerance": "dB", "distance": "mm"}
STRAYS = [
    *[("Return loss (dB)", "12"), ("Cable length (cm)", "15"), ("Limit (dBm)", "36"), ("Result", "Pass")],
    *[("Temperature (°C)", "25"), ("On time (ms)", "2.1"), ("Test distance (m)", "3"), ("Efficiency (%)", "60")],
    *[("{} (dB)", "4"), ("{} (%)", "25"), ("{} (cm)", "80"), ("{}", "0.5"), ("{} loss (dB)", "2")],
    *[("{} duty cycle (%)", "10"), ("{} distance (cm)", "150"), ("Cable {} (dB)", "3")],
]
NOTES = ["Tested on 2024-05-06", "Note: the uncertainty is ±0.9 dB", "{} 12", "Range: 100 m", "{}: 30 %"]


def invented(chance):
    return "".join(chance.choice("kmvzq") + chance.choice("aeou") for _ in range(3)).capitalize()


@dataclass
class Case:
    lines: list[list[str]]
    densities: list[float]
    """Each radio's highest, in mW/cm²."""


def build(seed):
    chance = random.Random(seed)
    radios = chance.sample(RADIOS, chance.randint(1, 3))
    powers = {mode: chance.randint(100, 280) / 10 for radio in radios for mode in radio}
    settings = {"gain": chance.randint(0, 90) / 10, "tolerance": chance.choice([0, 1, 1.5, 2])}
    settings["distance"] = chance.choice([200, 200, 5, 100])

    def name(key):
        return invented(chance) if chance.random() < 0.15 else chance.choice(KNOWN[key])

    columns = [(f"{name('power')} (dBm)", [str(dbm) for dbm in powers.values()])]
    above, below = [], []
    for key, value in settings.items():
        if value in (0, 200) and key != "gain":
            continue
        figure, label = f"±{value}" if key == "tolerance" and chance.random() < 0.5 else str(value), name(key)
        if chance.random() < 0.5:
            columns.append((f"{label} ({UNITS[key]})", [figure] * len(powers)))
        else:
            forms = [[f"{label}: {figure} {UNITS[key]}"], [f"Note: {label} {figure}{UNITS[key]}"]]
            forms += [[f"{label} ({UNITS[key]})", figure], [label, "", f"{figure} {UNITS[key]}"]]
            chance.choice([above, below]).append(chance.choice(forms))
    for heading, cell in chance.sample(STRAYS, chance.choice([0, 0, 1, 2])):
        columns.append((heading.format(invented(chance)), [cell] * len(powers)))
    for note in chance.sample(NOTES, chance.randint(0, 2)):
        chance.choice([above, below]).append([note.format(invented(chance))])
    chance.shuffle(columns)
    columns[:0] = [("Mode", [mode for mode, _ in powers]), ("Frequency (MHz)", [str(mhz) for _, mhz in powers])]
    table = [list(line) for line in zip(*([heading, *cells] for heading, cells in columns), strict=True)]
    area_cm2 = 4 * math.pi * (settings["distance"] / 10) ** 2
    eirps = [max(map(powers.get, radio)) + settings["gain"] + settings["tolerance"] for radio in radios]
    return Case([*above, *table, *below], sorted(10 ** (dbm / 10) / area_cm2 for dbm in eirps))


def densities(source):
    """None if the reader asks, or leaves a row unfinished."""
    try:
        result = evaluate(new_evaluation(read_table(source, TableChoices(gain_dbi=Decimal(0))), "Test").evaluation)
    except BadInput:
        return None
    highest = {}
    for row in (row.as_json() for row in result.regimes[0].rows):
        highest[row["radio"]] = max(row["density_mw_cm2"], highest.get(row["radio"], 0))
    return sorted(highest.values())


@pytest.mark.parametrize("first_seed", range(0, 800, 200))
def test_the_reader_gives_the_device_s_exposure_or_asks(first_seed):
    read = 0
    for seed in range(first_seed, first_seed + 200):
        case = build(seed)
        text = "\n".join(map("\t".join, case.lines))
        if (found := densities(xlsx({"Power": case.lines}) if seed % 10 == 0 else text)) is not None:
            assert found == pytest.approx(case.densities, rel=0.001), f"seed {seed}:\n{text}"
            read += 1
    assert read > 50  # asking about everything would be safe too, and useless
