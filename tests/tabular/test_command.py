import json
import re
import shlex
import subprocess
import sys

import pytest

from labmpe.cli import main
from labmpe.exposure import write_evaluation
from tests.tabular.samples import FILL_DOWN, evaluation_of

CHAINS = "Mode,Chain 1 (dBm),Chain 2 (dBm),Gain (dBi)\n802.11n,20,20,5\nLimit,30,,\n"


@pytest.fixture
def run(tmp_path, capsys):
    def evaluate(text, *arguments):
        (path := tmp_path / "power.csv").write_text(text)
        return main(["evaluate", str(path), "--json", *arguments]), *capsys.readouterr()

    return evaluate


def test_a_doubt_is_refused_with_the_option_that_settles_it(run):
    status, printed, errors = run(CHAINS)
    assert (status, printed) == (2, "")
    assert "directional" in errors and "--gain-rule" in errors


def test_options_supply_what_the_table_lacks_and_skipped_figures_are_reported(run):
    status, printed, errors = run(CHAINS, "--gain-rule", "correlated", "--band-mhz", "2400-2483.5")
    (row,) = json.loads(printed)["regimes"][0]["rows"]
    assert (status, row["limit_mhz"], round(row["eirp_dbm"], 2)) == (0, 2400, 31.02)
    assert "row 3: skipped" in errors


def test_the_reason_for_skipping_a_row_keeps_its_capitals(run):
    heading = "Mode,MHz,Position,Distance (mm),Power (dBm),SAR 1 g (W/kg)"
    _, _, errors = run(f"{heading}\nLTE,1880,Front,5,23,0.8\nLTE,1880,Back,5,23,\n")
    assert re.search(r"row 3: skipped .*\(.*SAR.*\)", errors)


def test_a_table_with_no_gain_is_inconclusive_until_one_is_given(run):
    table = "Mode,MHz,Power (dBm)\nb,2412,20\n"
    assert (run(table)[0], run(table, "--gain-dbi", "3")[0], run(table, "--gain-dbi", "30")[0]) == (3, 0, 1)


def test_an_evaluation_file_loads_no_table_or_pdf_reader(tmp_path):
    (path := tmp_path / "device.json").write_text(write_evaluation(evaluation_of(FILL_DOWN)))
    script = "import sys; from labmpe.cli import main; main(sys.argv[1:]); print(*sys.modules)"
    loaded = subprocess.check_output([sys.executable, "-c", script, "evaluate", path], text=True).split()
    assert "labmpe.tabular.files.kinds" in loaded
    assert not {"pypdf", "xlrd", "django", "labmpe.tabular.table"}.intersection(loaded)


def test_two_technologies_are_added_up_and_warned_of_when_put_in_one_radio(run):
    table = "Mode,MHz,EIRP (dBm)\nBLE,2402,7\n802.11b,2412,22\n"
    assert [group["radios"] for group in json.loads(run(table)[1])["regimes"][0]["groups"]] == [
        ["Bluetooth", "2.4 GHz"]
    ]
    together = json.loads(run(table, "--radio", "Bluetooth=Combo", "--radio", "802.11b=Combo")[1])
    assert [finding["code"] for finding in together["findings"]] == ["mixed-technologies"]
    status, _, errors = run(table, "--radio", "Zigbee=Combo")
    assert status == 2 and "no mode or radio “Zigbee”" in errors


DEVIATION = "Mode,MHz,Power (dBm),Gain (dBi),Deviation (dB),Operator\nb,2412,20,3,2,A\n"


@pytest.mark.parametrize(
    ("options", "eirp"),
    [
        (["--column", "Deviation=tolerance"], 25),
        (["--column", "deviation (dB)=tolerance"], 25),
        (["--ignore-column", "Deviation"], 23),
    ],
)
def test_a_column_is_given_its_meaning_and_unused_ones_are_listed(run, options, eirp):
    _, printed, errors = run(DEVIATION, *options)
    assert json.loads(printed)["regimes"][0]["rows"][0]["eirp_dbm"] == eirp
    assert "The column “Operator” is not used" in errors


@pytest.mark.parametrize(
    "table",
    [
        DEVIATION,
        "Mode,MHz,Power (dBm),Gain (dBi),EIRP (dBm)\nb,2412,20,3,29\n",
        'Mode,MHz,EIRP (dBm)\nb,2412,20\nNote: the $HOME "booster" gives 3 dB\n',
        "Mode,MHz,Power,Gain (dBi)\nb,2412,20,3\n",
    ],
)
def test_every_option_that_a_refusal_shows_settles_its_question(run, table):
    status, _, errors = run(table)
    offered = [
        shlex.split(line.strip().partition("  (")[0]) for line in errors.splitlines() if line.startswith("    --")
    ]
    assert status == 2 and len(offered) > 1
    for options in offered:
        assert errors.splitlines()[0] not in run(table, *options)[2]


@pytest.mark.parametrize(
    ("options", "cause"),
    [(["--column", "Drift=tolerance"], "no column “Drift”"), (["--column", "Deviation=big"], "“big” is not one of")],
)
def test_an_option_that_fits_nothing_is_refused(run, options, cause):
    status, _, errors = run(DEVIATION, *options)
    assert status == 2 and cause in errors


def test_rows_that_cannot_be_judged_name_the_options_that_would_finish_them(run):
    status, _, errors = run("Mode,Power (dBm)\nQPSK,23\n")
    assert status == 3
    assert "--gain-dbi" in errors and "--band-mhz" in errors
