import json
import subprocess
import sys

import pytest

from labmpe.cli import main
from labmpe.commands.columns import aligned
from tests.exposure.builders import device, loop, mode, radio, simple


@pytest.fixture
def evaluate(tmp_path, capsys):
    def run(data, *arguments):
        (tmp_path / "device.json").write_text(json.dumps(data))
        status = main(["evaluate", str(tmp_path / "device.json"), *arguments])
        return status, *capsys.readouterr()

    return run


@pytest.mark.parametrize(
    ("data", "status", "verdict"),
    [(device(simple(30)), 0, "pass"), (device(simple(40)), 1, "fail"), (device(), 3, "inconclusive")],
)
def test_the_exit_status_is_the_verdict(evaluate, data, status, verdict):
    as_text, as_json = evaluate(data), evaluate(data, "--json")
    assert (as_text[0], as_text[1].splitlines()[-1]) == (status, f"Verdict: {verdict.upper()}")
    assert (as_json[0], json.loads(as_json[1])["verdict"]) == (status, verdict)


def test_each_standard_is_printed_in_its_own_unit_and_the_worst_case_is_named(evaluate):
    _, out, _ = evaluate(device(simple(30, 2400), regimes=["fcc", "ised-6"]))
    assert [line.split()[7:10] for line in out.splitlines() if line.startswith("Radio  Mode  2400")] == [
        ["0.1989", "1.0000", "0.199"],
        ["1.9894", "5.3478", "0.372"],
    ]
    assert "the limit is reached at 9.0 cm. Keep at least 20.0 cm." in out
    assert out.endswith("Verdict: PASS (RSS-102 Issue 6 is the worst case)\n")


def test_a_fail_is_printed_with_what_would_pass(evaluate):
    _, out, _ = evaluate(device(*[simple(40)] * 12))
    assert "To pass, Radio: Raise the distance to 28.3 cm." in out
    assert out.count("total power at most 37.01 dBm") == 10
    assert "and 2 more" in out


def test_findings_are_printed_with_their_place(evaluate):
    _, out, _ = evaluate(device(simple(24), distance_cm=5))
    assert "error [too-close] Radio, Mode, 2450 MHz: MPE does not apply at 50 mm" in out


def test_options_override_the_file(evaluate):
    options = ["--regime", "eu", "--regime", "fcc", "--environment", "occupational", "--distance-cm", "35,5"]
    _, out, _ = evaluate(device(simple(30, distance_cm=100)), "--json", *options)
    eu, fcc = json.loads(out)["regimes"]
    assert (eu["regime"], fcc["rows"][0]["limit_mw_cm2"], fcc["rows"][0]["distance_cm"]) == ("eu", 5, 35.5)


def test_bad_input_exits_2_with_the_cause_on_standard_error(evaluate):
    status, out, err = evaluate(device(simple(8, tolerence_db=2)))
    assert (status, out) == (2, "")
    assert "radios[0].modes[0].tolerence_db" in err


@pytest.mark.parametrize("option", [("--distance-cm", "0"), ("--regime", "mars")])
def test_a_bad_option_exits_2(evaluate, option):
    with pytest.raises(SystemExit, match="2"):
        evaluate(device(), *option)


def test_a_missing_file_is_named(tmp_path, capsys):
    assert main(["evaluate", str(tmp_path / "absent.json")]) == 2
    assert "absent.json: cannot be read" in capsys.readouterr().err


def test_it_needs_no_django_and_writes_nothing(tmp_path, monkeypatch):
    (tmp_path / "device.json").write_text(json.dumps(device(simple(30))))
    monkeypatch.setenv("LABMPE_DATA_DIR", str(tmp_path / "data"))
    command = [sys.executable, "-X", "importtime", "-m", "labmpe", "evaluate", "device.json"]
    run = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True, check=True)
    assert "pydantic" in run.stderr
    assert "django" not in run.stderr
    assert [path.name for path in tmp_path.iterdir()] == ["device.json"]


def test_columns_stay_aligned_beside_wide_characters():
    assert aligned([["无线", "1.5"], ["Radio", "10.5"]], text_columns=1) == "无线    1.5\nRadio  10.5"


def words(out, start):
    return next(line for line in out.splitlines() if line.startswith(start)).split()


def together(*modes, **keys):
    return device(radios=[radio(name, each) for name, each in zip("AB", modes, strict=True)], **keys)


def test_a_far_field_device_has_the_plain_table_and_nothing_else(evaluate):
    assert evaluate(together(simple(30), simple(30)))[1].splitlines() == [
        "Device (General population)",
        "",
        "FCC (47 CFR 1.1310): PASS",
        "Radio  Mode   MHz  Power  Gain   EIRP  Distance       S   Limit  Ratio  Exemption  Verdict",
        "                     dBm   dBi    dBm        cm  mW/cm²  mW/cm²",
        "A      Mode  2450  30.00  0.00  30.00        20  0.1989  1.0000  0.199  SAR-based     pass",
        "B      Mode  2450  30.00  0.00  30.00        20  0.1989  1.0000  0.199  SAR-based     pass",
        "Together, A + B: 0.398, pass",
        "Highest ratio 0.398; the limit is reached at 12.7 cm. Keep at least 20.0 cm.",
        "",
        "Verdict: PASS",
    ]


def test_a_close_row_has_the_figures_of_its_method_and_no_ratio(evaluate):
    # At 2 cm, Pth is 60/√F.
    _, out, _ = evaluate(device(simple(10, 2250), distance_cm=2))
    assert words(out, "Radio  Mode  2250")[-7:] == ["SAR-based", "exemption", "10.00", "40.00", "mW", "6.0", "pass"]
    assert "Worst case, Radio, Mode, 2250 MHz: SAR-based exemption, 10.00 of 40.00 mW, margin 6.0 dB." in out
    assert "ratio" not in out.lower()
    assert "recalled" not in out


def test_an_exclusion_has_its_unrounded_and_its_rounded_value(evaluate):
    data = device(simple(9.82, 2412), distance_cm=0.5, fcc_procedure="kdb-v06")
    status, out, _ = evaluate(data)
    assert (status, words(out, "Radio  Mode  2412")[-5:]) == (3, ["2.980", "3.1", "3.0", "-0.1", "inconclusive"])
    assert out.startswith("Device (General population; FCC procedure: KDB 447498 D01 v06")
    assert "FCC procedure" not in evaluate(data, "--regime", "eu")[1]


def test_a_measured_row_has_its_evidence_and_counts_in_the_sum_of_shares(evaluate):
    measured = mode({"mhz": 1900, "sar_1g_w_kg": 0.8}, evidence="SAR report 7")
    _, out, _ = evaluate(together(measured, simple(10, 2250), distance_cm=2))
    assert " ".join(words(out, "A  ")[3:]) == "– – – 2 Measured SAR 0.8 1.6 W/kg 3.0 0.500 pass"
    assert "Evidence, A, Mode: SAR report 7" in out
    assert "Together, A + B: Sum of shares, 0.750 of 1, margin 1.2 dB, pass" in out


def test_a_group_is_printed_with_the_sum_that_decides_it(evaluate):
    _, out, _ = evaluate(together(simple(-10, 403), simple(-10), body_part="implant"))
    assert out.startswith("Device (General population; Implant)")
    assert "Together, A + B: Sum of powers, 0.2000 of 1.000 mW, margin 6.9 dB, pass" in out
    _, out, _ = evaluate(together(simple(10, 403), simple(-10), body_part="implant"))
    assert "Together, A + B: a row has no share, so there is no sum, inconclusive" in out


def test_a_radar_that_mpe_judges_under_20_cm_is_not_told_to_keep_20_cm(evaluate):
    status, out, _ = evaluate(device(simple(10, 24_110, 10), distance_cm=5))
    assert (status, "MPE, 0.3183 of 1.000 mW/cm², margin 4.9 dB." in out, "Keep" in out) == (0, True, False)


def test_a_loop_that_could_be_over_the_limit_has_no_worst_case_with_a_margin(evaluate):
    _, out, _ = evaluate(together(loop(90), simple(0, distance_cm=1)))
    assert ("a loop's field can be stronger" in out, "Worst case" in out) == (True, False)


def test_the_other_ways_to_pass_follow_the_advice(evaluate):
    _, out, _ = evaluate(device(simple(9, 2412), distance_cm=0.5))
    advice = next(block for block in out.split("\n\n") if block.startswith("To pass"))
    assert "KDB 447498" in advice
    assert "SAR measurement" in advice


def test_the_maximum_gain_is_printed_for_a_cap_or_on_request_and_needs_no_gain(evaluate):
    # At 20 cm, 1 mW/cm² is 37.01 dBm.
    band = mode(band_mhz=[1710, 1780], target_dbm=24)
    _, out, _ = evaluate(device(band | {"fcc_eirp_cap_dbm": 30}, regimes=["fcc", "ised-6"]))
    assert words(out, "Radio  Mode  FCC")[-5:] == ["13.01", "30.00", "6.00", "6.00", "6.00"]
    assert words(out, "Radio  Mode  RSS-102")[-5:] == ["9.28", "–", "–", "9.28", "6.00"]
    assert "Maximum antenna gain" not in evaluate(device(band))[1]
    assert words(evaluate(device(band), "--max-gain")[1], "Radio  Mode  FCC")[-4:] == ["13.01", "–", "–", "13.01"]


def test_a_maximum_gain_that_cannot_be_given_says_why(evaluate):
    assert "no mode has a conducted power" in evaluate(device(loop(60)), "--max-gain")[1]
    _, out, _ = evaluate(device(simple(30), distance_cm=0.5), "--max-gain")
    assert "Radio, Mode, FCC: At this power, frequency and distance, no gain passes." in out


def test_each_rule_with_recalled_figures_behind_a_pass_has_one_line(evaluate):
    _, out, _ = evaluate(device(simple(0, 915), simple(0, 868), distance_cm=1, regimes=["fcc", "ised-6"]))
    [line] = [line for line in out.splitlines() if "recalled figures" in line]
    assert line.startswith(
        'RSS-102 Issue 6: a pass depends on recalled figures. Compare "SAR exemption limits of RSS-102'
    )


def test_the_text_names_an_exemption_and_the_json_gives_its_code(evaluate):
    data = device(simple(20), regimes=["ised-6"])
    assert evaluate(data)[1].splitlines()[5].split()[-2:] == ["EIRP", "pass"]
    assert json.loads(evaluate(data, "--json")[1])["regimes"][0]["rows"][0]["exemption"] == "eirp"
