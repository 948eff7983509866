import pytest

from labmpe import __version__
from labmpe.cli import main
from labmpe.exposure import physics


def test_the_record_gives_the_version_and_each_figure_beside_the_published_one(capsys):
    assert main(["validate"]) == 0
    lines = capsys.readouterr().out.splitlines()
    assert (lines[0], lines[-1]) == (f"Validation record of labmpe {__version__}", "All 184 published figures agree.")
    total = next(line for line in lines if "0.5284" in line)
    assert total.split()[-5:] == ["0.5284", "0.528040", "-0.000360", "0.001899", "agrees"]


@pytest.mark.parametrize("factor", [0.99, 1.01])
def test_a_formula_that_is_one_percent_out_fails_the_validation(capsys, monkeypatch, factor):
    right = physics.density_mw_cm2
    monkeypatch.setattr(physics, "density_mw_cm2", lambda *arguments: factor * right(*arguments))
    assert main(["validate"]) == 1
    out = capsys.readouterr().out
    assert "DIFFERS" in out
    assert "Do not issue reports" in out
