"""A reader can check each printed figure. They come from published appendices, or the arithmetic beside them."""

import re

import pytest

from reports.documents import LAYOUTS, HouseStyle
from tests.documents.reading import page_of, tables_of, text_of, words_of
from tests.documents.samples import device, issued, mode, sample

every_layout = pytest.mark.parametrize("layout", LAYOUTS)


@every_layout
@pytest.mark.parametrize(("name", "total"), [("d", "0.528"), ("e", "0.978"), ("failing", "2.11")])
def test_the_sum_of_ratios_is_the_published_one(layout, name, total):
    assert f"transmitting together, with an exposure ratio of {total}" in words_of(sample(name), layout=layout)


@every_layout
def test_a_density_just_over_its_limit_does_not_print_as_equal_to_it(layout):
    # 4π × 400 mW is 37.01270 dBm.
    assert "1.00002 " in words_of(device({"WLAN": [mode(target_dbm=37.0128)]}), layout=layout)


@every_layout
def test_a_tiny_figure_is_not_a_row_of_zeros(layout):
    # 62.5 dBµV/m at 3 m is 0.00053 mW EIRP, or 0.00000007 mW/cm² at 25 cm.
    words = words_of(sample("three-bands"), layout=layout)
    assert "< 0.0001" in words and not re.search(r"0\.0000", words)


@pytest.mark.parametrize("layout", ["bureau-veritas", "worked"])
def test_a_sum_just_over_one_is_over_one_on_a_calculator_too(layout):
    # Each radio is at 0.500012 of the limit.
    radios = {name: [mode(target_dbm=34.0025)] for name in ("One", "Two")}
    assert "0.50001 / 1.0 + 0.50001 / 1.0 = 1.00002 > 1 Fail" in words_of(device(radios), layout=layout)


def test_a_limit_that_is_taken_at_the_edge_of_a_band_names_that_frequency():
    # 902 / 1500 = 0.6013, although the reading is at 915 MHz.
    own = mode(band=(902, 928), target_dbm=20, measurements=[{"mhz": 915, "total_dbm": 19}])
    [[row]] = tables_of(page_of(device({"Radio": [own]})), "Worst Maximum")
    assert row[-4:] == ["0.0199", "0.6013", "902", "0.0331"]


@every_layout
def test_a_limit_that_depends_on_the_frequency_has_that_frequency_beside_it(layout):
    # 0.02619 × 2437^0.6834 = 5.4040 W/m².
    result = device({"WLAN": [mode(measurements=[{"mhz": 2437, "total_dbm": 20}])]}, regimes=["ised-6"])
    page = page_of(result, style=HouseStyle(name="Bare", layout=layout, columns=()))
    [table] = page.xpath("//table[thead][contains(., '5.4040')]")
    assert " 2437 " in text_of(table)


def test_the_margin_follows_from_the_printed_ratio():
    [[row]] = tables_of(page_of(sample("b")), "Summary")
    assert row[2:4] == ["0.0303", "15.1"]  # −10 log(0.0303) = 15.19, where 0.030 would give 15.23


def test_a_small_margin_does_not_print_as_none():
    [[row]] = tables_of(page_of(sample("e")), "Summary")
    assert row[2:4] == ["0.978", "< 0.1"]  # 0.096 dB


@pytest.mark.parametrize("layout", ["per-channel", "worked"])
@pytest.mark.parametrize(
    ("reading", "mw", "explained"),
    [({"total_dbm": 30}, "1000.00", False), ({"chains_dbm": [27, 26.98]}, "1000.07", True)],
)
def test_milliwatts_that_a_calculator_does_not_give_are_explained(layout, reading, mw, explained):
    # 501.187 + 498.884 mW is 30.0003 dBm, which prints as 30.00.
    words = words_of(device({"WLAN": [mode(measurements=[{"mhz": 2437, **reading}])]}), layout=layout)
    assert f"30.00 {mw}" in words
    assert ("from dBm before it is rounded" in words) == explained


def test_a_small_ratio_has_the_digits_that_its_margin_follows_from():
    # 8.913 mW over 5,027 cm² is 0.00177, and −10 log of that is 27.52. From 0.0018 it would be 27.45.
    [[summary]] = tables_of(page_of(device({"Bluetooth": [mode(target_dbm=9.5)]}), issued()), "Summary")
    assert summary[2:4] == ["0.00177", "27.5"]
