import json
import subprocess
import sys

import pytest

from labmpe.cli import main
from labmpe.commands.columns import aligned
from tests.exposure.builders import device, simple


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


def test_each_regime_is_printed_in_its_own_unit_and_the_one_that_governs_is_named(evaluate):
    _, out, _ = evaluate(device(simple(30, 2400), regimes=["fcc", "ised-6"]))
    assert [line.split()[7:10] for line in out.splitlines() if line.startswith("Radio  Mode  2400")] == [
        ["0.1989", "1.0000", "0.199"],
        ["1.9894", "5.3478", "0.372"],
    ]
    assert "the limit is reached at 9.0 cm. Keep at least 20.0 cm." in out
    assert out.endswith("Verdict: PASS (ISED 6 governs)\n")


def test_a_fail_is_printed_with_what_would_pass(evaluate):
    _, out, _ = evaluate(device(*[simple(40)] * 12))
    assert "To pass, Radio: Raise the distance to 28.3 cm." in out
    assert out.count("total power at most 37.01 dBm") == 10
    assert "and 2 more" in out


def test_findings_are_printed_with_their_place(evaluate):
    _, out, _ = evaluate(device(simple(24), distance_cm=5))
    assert "error [too-close] Radio, Mode, 2450 MHz: MPE cannot judge at 5 cm" in out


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
