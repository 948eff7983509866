import math
import random
from importlib.resources import files
from itertools import pairwise

import pytest
from pytest import approx

from labmpe.exposure.regimes import STANDINGS, all_regimes, parse_regime
from labmpe.exposure.regimes.limits import Cell

# W/m² by MHz, general and occupational, worked out by hand: at least one frequency in each range of each table.
FCC = {1: (1000, 1000), 2: (450, 1000), 14.2: (8.9268, 44.634), 156.8: (2, 10), 868: (5.7867, 28.933), 5500: (10, 50)}
ISED = {
    15: (2, 10),
    25: (1.7888, 8.944),
    64: (1.291, 6.455),
    144: (1.291, 7.746),
    868: (2.6688, 19.018),
    2400: (5.3478, 31.623),
    5500: (9.4254, 47.872),
    7000: (10, 50),
    60_000: (10, 50),
    200_000: (13.34, 66.6),
}
ISED_4 = {
    10: (2.0796, 9.5491),
    50: (2.0090, 9.5491),
    150: (2, 10),
    868: (5.7867, 28.933),
    5500: (10, 50),
    60_000: (10, 50),
    200_000: (13.34, 66.6),
}
EU = {156.8: (2, 9.5495), 868: (4.34, 20.721), 5500: (9.6512, 48.344), 7000: (9.6512, 48.344), 6e4: (9.6512, 48.344)}
ICNIRP = {10: (9.5039, 45.999), 25: (2.6352, 12.754), 156.8: (2, 10), 868: (4.34, 21.7), 5500: (10, 50)}
LIMITS = {
    "fcc": FCC,
    "ised-6": ISED,
    "ised-5": ISED,
    "ised-4": ISED_4,
    "eu": EU,
    "icnirp-2020": ICNIRP,
    "arpansa": ICNIRP,
}
TABLES = [
    pytest.param(table, id=f"{regime.id}-{environment}")
    for regime in all_regimes().values()
    for environment, table in regime.tables.items()
]


def limit_at(table, mhz):
    return table.lowest((mhz, mhz)).mw_cm2


@pytest.mark.parametrize("regime", all_regimes())
def test_each_range_gives_its_limit(regime):
    tables = all_regimes()[regime].tables
    for mhz, w_m2 in LIMITS[regime].items():
        found = [10 * limit_at(tables[name], mhz) for name in ("general", "occupational")]
        assert found == approx(w_m2, rel=1e-4), mhz


@pytest.mark.parametrize("regime", all_regimes().values(), ids=all_regimes())
def test_a_span_partly_outside_the_regime_has_no_limit(regime):
    low, high = (0.3, 100_000) if regime.id == "fcc" else (10, 300_000)
    for table in regime.tables.values():
        assert table.lowest((low, high)) is not None
        assert table.lowest((low * 0.999, 500)) is None
        assert table.lowest((500, high * 1.001)) is None


@pytest.mark.parametrize(
    ("regime", "environment", "mhz", "mw_cm2"),
    [
        ("fcc", "general", 1.34, 100),
        ("ised-6", "general", 6000, 1),
        ("eu", "general", 2000, 0.96512),
        ("ised-4", "general", 100, 0.2),
        ("ised-4", "occupational", 100, 0.954907),
    ],
)
def test_where_two_ranges_meet_the_lower_limit_holds(regime, environment, mhz, mw_cm2):
    assert limit_at(all_regimes()[regime].tables[environment], mhz) == approx(mw_cm2)


@pytest.mark.parametrize(("span", "mhz"), [((2400, 2500), 2400), ((5, 20), 20), ((20, 900), 30), ((1400, 1600), 1400)])
def test_the_limit_is_taken_at_the_lowest_of_the_frequencies_that_tie(span, mhz):
    assert all_regimes()["fcc"].tables["general"].lowest(span).mhz == mhz


def test_the_eu_gives_each_of_its_quantities_its_own_limit():
    found = all_regimes()["eu"].tables["general"].lowest_by_quantity((900, 1000))
    assert found == approx({"E": 41.25, "H": 0.111, "S": 4.5})


@pytest.mark.parametrize("table", TABLES)
def test_a_bands_limit_is_met_inside_it_and_is_no_higher_than_anywhere_inside_it(table):
    chance = random.Random(1)
    for _ in range(200):
        low, *inside, high = sorted(math.exp(chance.uniform(*map(math.log, table.span))) for _ in range(8))
        limit = table.lowest((low, high))
        edges = [line.low_mhz for line in table.ranges if low <= line.low_mhz <= high]
        assert all(limit.mw_cm2 <= limit_at(table, mhz) for mhz in [low, *inside, *edges, high])
        assert low <= limit.mhz <= high
        assert limit.mw_cm2 == limit_at(table, limit.mhz)


@pytest.mark.parametrize("table", TABLES)
def test_the_limit_is_continuous_at_range_edges_within_the_tables_rounding(table):
    for below, above in pairwise(table.ranges):
        assert below.high_mhz == above.low_mhz
        if (edge := above.low_mhz) > table.span[0]:
            # A field strength printed to two figures, such as 0.16 for 0.163 A/m, moves its square by up to 5 %.
            assert limit_at(table, edge * (1 - 1e-9)) == approx(limit_at(table, edge * (1 + 1e-9)), rel=0.05), edge


@pytest.mark.parametrize("table", TABLES)
def test_the_field_strengths_of_a_range_describe_about_the_same_wave_as_its_density(table):
    for line in (line for line in table.ranges if "S" in line.cells):
        for mhz in (line.low_mhz, line.high_mhz):
            w_m2 = line.cells["S"].at(mhz) * 10 / table.units_per_mw_cm2
            if "E" in line.cells:
                assert line.cells["E"].at(mhz) ** 2 / 377 == approx(w_m2, rel=0.05)
            if "H" in line.cells:
                assert line.cells["H"].at(mhz) ** 2 * 377 == approx(w_m2, rel=0.05)


def test_every_regime_states_its_standing_and_only_old_editions_are_superseded():
    for regime in all_regimes().values():
        assert regime.standings
        assert {standing.level for standing in regime.standings} <= set(STANDINGS)
    superseded = {regime.id: regime.superseded_by for regime in all_regimes().values() if regime.superseded_by}
    assert superseded == {"ised-4": "ised-6", "ised-5": "ised-6"}


@pytest.mark.parametrize(
    ("old", "new", "changes"),
    [('S = "f/200"', 'S = "f/250"', True), ("lowest_of_all = true", "", True), ("European Union", "Europe", False)],
)
def test_the_fingerprint_follows_whatever_judges_and_nothing_else(old, new, changes):
    text = files("labmpe.exposure.regimes").joinpath("eu.toml").read_text(encoding="utf-8")
    assert (parse_regime("eu", text.replace(old, new)).fingerprint != all_regimes()["eu"].fingerprint) == changes


@pytest.mark.parametrize(
    ("text", "at_4"), [("614", 614), ("824/f", 206), ("160/f^2", 10), ("f/8", 0.5), ("3 f^0.5", 6), ("2e-2 f", 0.08)]
)
def test_a_cell_is_read_as_the_standard_prints_it(text, at_4):
    assert Cell.parse(text).at(4) == approx(at_4)


def test_a_cell_of_another_form_is_refused():
    with pytest.raises(ValueError, match="not of the form"):
        Cell.parse("f*2")
