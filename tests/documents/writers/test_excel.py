from io import BytesIO

import openpyxl
import pytest

from labmpe.exposure import evaluate
from labmpe.exposure.evaluation.fileformat import validate
from labmpe.exposure.regimes import all_regimes
from reports.documents import render
from tests.documents.samples import device, issued, mode, sample
from tests.documents.writers.workbooks import close, compare_stored, compare_verdicts, recalculate, records, workbook
from tests.exposure.builders import loop, run
from tests.exposure.strategies import random_device


def across_the_spectrum(environment):
    bands = [(0.1, 0.2), (1, 2), (13, 14), (25, 60), (90, 110), (290, 410), (1400, 2100), (5900, 6100), (2e5, 2.1e5)]
    modes = [mode(f"Mode {n}", band, target_dbm=20) for n, band in enumerate(bands)]
    return device({"Radio": modes}, regimes=list(all_regimes()), environment=environment)


RESULTS = {
    **{name: lambda name=name: sample(name) for name in (*"ace", "eight-chains", "awkward", "empty")},
    **{name: lambda name=name: across_the_spectrum(name) for name in ("general", "occupational")},
    **{f"random-{n}": lambda n=n: evaluate(validate(random_device(n))) for n in range(4)},
    "loop": lambda: run(loop(90), loop(90, mhz=40, name="Other")),
}


@pytest.fixture(scope="module")
def recalculated(tmp_path_factory):
    books = {name: workbook(result()) for name, result in RESULTS.items()}
    books["edited"] = edited = workbook(sample("d"))
    for cell in (row[4] for row in edited["Antennas"].iter_rows(min_row=3)):
        cell.value = 10  # dB of cable loss
    return recalculate(books, tmp_path_factory.mktemp("excel"))


@pytest.mark.parametrize("name", RESULTS)
def test_recalculated_by_libreoffice_it_agrees_with_the_engine(recalculated, name):
    result, book = RESULTS[name](), recalculated[name]
    for row, radiated in zip(records(book["Readings"], "Radio"), result.radiated_powers, strict=True):
        assert row["EIRP (dBm)"] == pytest.approx(radiated.eirp_dbm)
        assert (row["Gain (dBi)"], row["Power (dBm)"]) == pytest.approx((radiated.gain_dbi, radiated.power_dbm))
    assert compare_verdicts(book, result) == 0
    for regime_result, summary in zip(result.regimes, records(book["Summary"], "Standard"), strict=False):
        if not regime_result.mpe_applies:
            assert summary.get("Highest ratio") is summary.get("Minimum distance (cm)") is None
            continue
        unit, scale = regime_result.regime.density_unit, regime_result.regime.units_per_mw_cm2
        for ours, row in zip(records(book[regime_result.regime.name], "Radio"), regime_result.rows, strict=True):
            assert ours[f"Power density ({unit})"] == close(row.density_mw_cm2, scale)
            assert ours[f"Limit ({unit})"] == close(row.limit.mw_cm2, scale)
            assert (ours["Ratio"], ours["Minimum distance (cm)"]) == (close(row.ratio), close(row.min_distance_cm))
        if regime_result.decided_by_ratio:
            assert summary["Highest ratio"] == pytest.approx(regime_result.ratio)
            assert summary["Minimum distance (cm)"] == pytest.approx(regime_result.min_distance_cm)


@pytest.mark.parametrize("name", RESULTS)
def test_the_stored_figures_are_what_the_formulas_give(recalculated, name):
    compare_stored(RESULTS[name](), recalculated[name])


def test_a_changed_input_reaches_the_total(recalculated):
    [summary, *_] = records(recalculated["edited"]["Summary"], "Standard")
    assert summary["Highest ratio"] == pytest.approx(0.0528, abs=0.0001)  # a tenth of the published total


@pytest.mark.parametrize("name", ["=1+1", "{=1+1}", "+1+2", "@SUM(1)", "mailto:someone", "<r>&</r>"])
@pytest.mark.parametrize("distance_cm", [20, 1])
def test_a_name_that_looks_like_a_formula_stays_text(name, distance_cm):
    antennas = [{"name": name, "gains": [{"dbi": 0}]}]
    own = mode(name, antennas=[name], configuration=name, measurements=[{"channel": name, "total_dbm": 1}])
    measured = mode(name, evidence=name, measurements=[{"sar_1g_w_kg": 1}]) if distance_cm < 20 else own
    radios = {name: [own | {"fcc_eirp_cap_dbm": 30}], "Other": [measured]}
    book = workbook(device(radios, antennas=antennas, device={"name": name}, distance_cm=distance_cm))
    every_cell = [cell for sheet in book for row in sheet.iter_rows() for cell in row]
    assert not any(
        f'"{name}' in str(getattr(cell.value, "text", cell.value)) for cell in every_cell if cell.data_type == "f"
    )
    cells = [cell for cell in every_cell if cell.value == name]
    assert len(cells) >= 14
    assert all(cell.data_type == "s" and not cell.hyperlink for cell in cells)


def test_every_sheet_of_a_draft_says_so():
    book = openpyxl.load_workbook(BytesIO(render(sample("b"), issued(approver=None), "xlsx")))
    assert all(sheet["A1"].value.startswith("DRAFT. Uncontrolled copy") for sheet in book)


def test_a_loops_ratio_is_a_formula_beside_the_far_field_one(recalculated):
    book = recalculated["loop"]
    ratios = [row["Ratio if the antenna is a loop"] for row in records(book["FCC"], "Radio")]
    assert ratios == [pytest.approx(6.0967e-5 * 15**4, rel=1e-4), None]
    [summary, *_] = records(book["Summary"], "Standard")
    assert (summary["Verdict"], summary["Verdict by labmpe"]) == ("inconclusive", "inconclusive")
    assert "Highest ratio" not in summary
