"""What each layout prints in its own way."""

import re

import pytest

from reports.documents import LAYOUTS, HouseStyle
from tests.documents.reading import page_of, tables_of, text_of, words_of
from tests.documents.samples import device, mode, sample

every_layout = pytest.mark.parametrize("layout", LAYOUTS)


def test_sporton_prints_the_limits_with_their_squares_occupational_first():
    occupational, general = tables_of(page_of(sample("d")), "FCC limits")
    assert occupational[1] == ["3–30", "1842/f", "4.89/f", "(900/f2)*", "6"]
    assert general[-1] == ["1,500–100,000", "–", "–", "1.0", "30"]


def test_sporton_has_a_table_per_configuration_with_each_reading_under_its_port():
    style = HouseStyle(name="Modes", rows="mode")
    tables = tables_of(page_of(sample("a"), style=style), "Worst Maximum RF Output Power Result: FCC")
    assert [table[1] for table in tables] == [
        ["802.11a", "1", "–", "22.33", "22.33", "13.00", "35.33", "0.0189"],
        ["802.11a", "1", "–", "24.40", "24.40", "20.00", "44.40", "0.1522"],
        ["802.11a", "1", "–", "24.40", "24.40", "34.00", "58.40", "3.8232"],  # 691,831 mW over 180,956 cm²
    ]
    assert tables[0][-1] == ["Maximum permissible exposure limit (mW/cm²)", "5"]


def test_sporton_prints_one_row_for_each_radio_and_band_and_no_dash_for_a_port_that_is_in_use():
    [table] = tables_of(page_of(sample("d")), "Worst Maximum")
    assert [" | ".join(row[1:]) for row in table[:3]] == [
        "802.11b | 4 | 20.31 | 20.78 | 21.49 | 21.49 | 27.07 | 5.03 | 32.10 | 0.3224 | 0.3224",
        "802.11n HT20 | 4 | only the sum is recorded | 23.32 | 5.01 | 28.33 | 0.1354 | 0.1354",
        "802.11n HT40 | 4 | 19.24 | 18.20 | 17.93 | 20.57 | 25.13 | 5.01 | 30.14 | 0.2056 | 0.2056",
    ]
    assert table[3:] == [
        ["Co-location total: WLAN 2.4 GHz + WLAN 5 GHz", "0.5280"],
        ["Maximum permissible exposure limit (mW/cm²)", "1.0", "1"],
    ]


def test_sporton_gives_the_total_once_after_the_last_configuration_with_the_rows_that_it_sums():
    wlan = [mode(configuration="Dipole", target_dbm=30), mode(configuration="PIFA", target_dbm=20)]
    page = page_of(device({"WLAN": wlan, "Bluetooth": [mode(target_dbm=20)]}))
    assert text_of(page).count("Co-location total") == 1
    [[dipole, bluetooth, total, _]] = tables_of(page, "FCC: the worst case of each radio")
    assert (dipole[1], dipole[-1], bluetooth[-1]) == ("Mode (Dipole)", "0.1989", "0.0199")
    assert total == ["Co-location total: WLAN + Bluetooth", "0.2188"]  # 1100 mW over 5026.5 cm²


def test_sporton_gives_beamforming_modes_a_table_of_their_own():
    plain, beamforming = tables_of(page_of(sample("three-bands")), "RF General Information: WLAN 5 GHz")
    assert [row[1] for row in (*plain, *beamforming)] == ["802.11a", "802.11ax HE20 BF"]


def test_sporton_adds_columns_only_when_they_matter():
    optional = ("Tolerance", "Duty cycle", "Limit (", "Ratio")

    def headings(result):
        head = text_of(page_of(result).xpath("//thead[contains(., 'Worst Maximum')]")[0])
        return tuple(name for name in optional if name in head)

    assert headings(sample("b")) == ()
    modes = [mode(target_dbm=20, tolerance_db=1), mode(band=(902, 928), target_dbm=20, duty_cycle_percent=50)]
    assert headings(device({"Radio": modes})) == optional


def test_modes_of_one_name_are_told_apart_by_their_antennas():
    [table] = tables_of(page_of(sample("e"), style=HouseStyle(name="Modes", rows="mode")), "Worst Maximum")
    first = next(n for n, row in enumerate(table) if row[0] == "802.11b")
    assert (table[first][1], table[first + 1][0]) == ("ANT0", "ANT1")


def test_per_channel_prints_every_reading():
    page = page_of(sample("e"), layout="per-channel")
    rows = [row for name in ("RF4CE, ", "WLAN ") for table in tables_of(page, name) for row in table[:-1]]
    assert len(rows) == sum(len(own.measurements) for _, _, own in sample("e").evaluation.modes())
    assert rows[3][:7] == ["802.11b", "ANT0", "Lowest", "2412", "2.042", "24.64", "291.07"]


@pytest.mark.parametrize("layout", ["worked", "bureau-veritas"])
def test_the_directional_gain_is_worked_out(layout):
    assert re.search(r"\(10-1\.72/20 \+ 10-1\.66/20\)2.{0,6} = 1\.32 dBi", words_of(sample("c"), layout=layout))


def test_worked_writes_out_tune_up_and_eirp():
    words = words_of(sample("c"), layout="worked")
    assert "15 + 1.5) = 16.50 dBm" in words and "16.50 + 1.32 = 17.82 dBm" in words


def test_bands_with_the_same_gains_share_their_lines():
    [table] = tables_of(page_of(sample("e")), "Gain used")
    assert table[4][0] == "WLAN 5 GHz, 5150–5250, 5250–5350, 5470–5725, 5725–5850 MHz"
    assert [row[-1] for row in table[4:]] == ["3.20", "3.20", "6.21"]


def test_worked_calculates_with_a_figure_and_never_with_an_upper_bound():
    assert "10 × 0.0005335 / (4π × 25²)" in words_of(sample("three-bands"), layout="worked")
