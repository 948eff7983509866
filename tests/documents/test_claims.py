"""A report says no more than its figures support, and prints only the parts of a rule that it used."""

import re
from decimal import Decimal

import pytest

from labmpe.exposure import evaluate
from labmpe.exposure.advice.max_gain import with_gains
from labmpe.exposure.evaluation.fileformat import validate
from labmpe.exposure.result import Row
from reports.documents import LAYOUTS, HouseStyle, ReportFacts
from reports.documents.model import Closing, Column, Line, Look, Table
from reports.documents.model.widths import decimals_em
from reports.documents.tables.report import PrintedReport
from reports.documents.writers.grid import fit
from tests.documents.close_samples import MARKETS, bluetooth, close_sample, earbud, measured, module, phone
from tests.documents.reading import page_of, tables_of, text_of, words_of
from tests.documents.samples import device, mode
from tests.exposure.strategies import random_close_device

every_layout = pytest.mark.parametrize("layout", LAYOUTS)


def near(*modes, **keys):
    return device({"Tag": list(modes)}, **{"distance_cm": 0.5} | keys)


def by_kdb(*modes, **keys):
    return near(*modes, fcc_procedure="kdb-v06", **keys)


@every_layout
def test_of_channels_that_tie_the_one_at_the_threshold_is_printed_and_named(layout):
    page = page_of(earbud(fcc_procedure="kdb-v06"), style=HouseStyle(name="Few", layout=layout, rows="radio"))
    [[row]] = tables_of(page, "FCC: SAR test exclusion")
    assert "2480" in row and "2402" not in row
    assert set(re.findall(r"[Ww]orst case(?: is|:) Bluetooth, LE 1M, (\d+) MHz", text_of(page))) == {"2480"}


@pytest.mark.parametrize(
    ("build", "said", "not_said"),
    [
        (earbud, ["SAR-based"], "limb"),
        (lambda: by_kdb(bluetooth()), ["N is 3.0 for the head and trunk. a) From"], "Beyond|Below|7\\.5|limb"),
        (
            lambda: by_kdb(bluetooth(), distance_cm=6, body_part="limb"),
            ["N is 7.5", "b) Beyond"],
            "From 100|Below|3\\.0 for",
        ),
        (
            lambda: by_kdb(mode(band=(27, 27), target_dbm=10)),
            ["b) Beyond", "c) Below", "(threshold of step b at 100 MHz and 50 mm) × (1 + log(100/f)) / 2"],
            "From 100",
        ),
        (
            lambda: close_sample("watch"),
            ["0.1 × P/threshold for a limb", "by 2.5 on a limb", "40 mW for a limb"],
            "5,800",
        ),
        (lambda: earbud(regimes=["ised-6", "eu"]), ["interpolated", "20 mW for the head"], "limb|implant|ccupational"),
        (lambda: earbud(regimes=["ised-6"], environment="occupational"), ["multiplied by 5"], "limb|implant"),
        (lambda: near(mode(band=(5725, 5850), target_dbm=-3), regimes=["ised-6"]), ["are continued"], "30 GHz"),
        (lambda: near(mode(band=(6500, 6600), target_dbm=-3), regimes=["ised-6"]), ["6 to 30 GHz"], "interpolated"),
        (lambda: close_sample("implant"), ["For an implant the limit is 1 mW"], "interpolated|multiplied"),
        (phone, ["1.6 W/kg over 1 g in the head and trunk", "2 W/kg over 10 g"], "limb|ccupational|stand in"),
        (
            lambda: near(measured("B2", (1850, 1910), sar_1g_w_kg=1), regimes=["eu"]),
            ["may be used in place of"],
            "limb",
        ),
    ],
)
def test_only_the_parts_of_a_rule_that_were_used_are_printed(build, said, not_said):
    words = words_of(build())
    assert [text for text in said if text not in words] == [] and not re.search(not_said, words)


def test_the_workings_are_the_exclusion_values_and_the_limits_that_a_formula_gives():
    words = words_of(close_sample("earbud-v06"), layout="worked")
    assert "unrounded: 2.5119/5 × √(2.48) = 0.791. Exclusion value, rounded: 3/5 × √(2.48) = 0.9." in words
    limits = re.findall(r"Limit of [EH] at .*? [VA]/m", words_of(close_sample("charger")))
    assert limits == ["Limit of H at 0.148 MHz: H = 0.73/f = 0.73/0.148 = 4.932 A/m"]


@every_layout
def test_a_letter_is_consistent_in_its_units_its_gain_and_its_rounding(layout):
    words = words_of(by_kdb(bluetooth(directional_gain_dbi=0.5)), layout=layout)
    assert "evaluated at 5 mm" in words and "The declared gain is 0.50 dBi." in words
    assert "only for printing and where a rule says so" in words


def test_declared_gains_are_given_for_each_radio_and_a_lack_of_gain_is_stated():
    radios = {"LTE": [mode(target_dbm=9, directional_gain_dbi=dbi) for dbi in (1, 3)], "Tag": [bluetooth()]}
    assert "The declared gain is 1.00 to 3.00 dBi for LTE and 0.00 dBi for Tag." in words_of(device(radios))
    radiated = mode(directional_gain_dbi=None, measurements=[{"mhz": 2437, "eirp_dbm": 10}])
    assert "No antenna gain enters" in words_of(device({"WLAN": [radiated]}))


def test_a_labs_own_classification_keeps_its_centimetres():
    style = HouseStyle(name="Ours", wording={"classification.portable": "Worn at {distance_cm} cm."})
    assert "Worn at 0.5 cm." in words_of(earbud(), style=style)


def test_the_classification_names_every_distance():
    words = words_of(close_sample("earbud-near-in-europe-only"))
    assert "FCC: In normal use the antennas stay 20 cm" in words and "EU: The equipment is evaluated at 5 mm" in words
    assert "Tag (Far) stay 25 cm" in words_of(near(bluetooth(), mode("Far", target_dbm=20, distance_cm=25)))


@every_layout
def test_a_pass_names_the_document_that_exempts(layout):
    words = words_of(earbud(regimes=["eu", "ised-6"]), layout=layout)
    assert "2013/35/EU (by EN 62479) and RSS-102 Issue 6." in words
    assert "(in part by EN 62479)" in words_of(close_sample("link"), layout=layout)
    assert "(by EN 62479)" not in words_of(earbud(20, regimes=["eu"]), layout=layout)


def test_a_total_that_a_calculator_does_not_get_is_explained():
    def pair(dbm, **keys):
        return words_of(device({name: [mode(target_dbm=dbm)] for name in "AB"}, **keys), layout="per-channel")

    note = "sum of the unrounded figures"
    # 1.2589/20 = 0.062946, so 0.0629 + 0.0629 stands over 0.1259. 1/20 is exact.
    assert note in (words := pair(1, regimes=["eu"], distance_cm=1)) and "(sum of shares)" in words
    assert note not in pair(0, regimes=["eu"], distance_cm=1)
    # 125.89/5026.5 = 0.025046, and 100/5026.5 = 0.019894.
    assert note in pair(21) and note not in pair(20)


def test_a_total_lines_up_with_the_decimal_points_above_it():
    columns, lines = [Column("Radio", "words"), Column("Share")], [Line(["A", "0.0210"]), Line(["B", "<\u00a00.0001"])]
    grid = fit(
        Table("", columns, lines, closing=[Closing("Sum", {1: "0.0210"}), Closing("Limit", {1: "1"})]), 450, Look()
    )
    cells = [row.cells[-1] for row in grid.body]
    points = [cell.inset_pt + decimals_em(cell.text) * grid.size_pt for cell in cells]
    assert {cell.align for cell in cells} == {"right"} and max(points) - min(points) < 0.15


def test_a_small_margin_does_not_read_as_none():
    [[row]] = tables_of(page_of(near(mode(target_dbm=13), regimes=["eu"])), "EU: Low-power")  # 19.95 of 20 mW
    assert row[-2:] == ["< 0.1", "Excluded"]


def test_an_electric_field_that_cannot_pass_alone_has_no_margin():
    page = page_of(device({"NFC": [measured("Reader", (13.56, 13.56), e_v_m=3)]}))
    assert tables_of(page, "FCC: Measured field")[0][0][-2:] == ["–", "Inconclusive"]
    assert tables_of(page, "Summary")[0][0][-3:] == ["3 V/m", "60.77 V/m", "Inconclusive"]  # 824/13.56


def test_implanted_radios_whose_powers_sum_to_over_1_mw_print_that_sum():
    words = words_of(device({name: [mode(target_dbm=-2)] for name in "AB"}, body_part="implant"))
    assert "0.6310 + 0.6310 = 1.262 mW, which is not under 1 mW" in words
    assert "None valid" not in words and "What is not exempt" not in words


def test_an_open_point_says_which_market_it_is_for():
    assert re.search(r"RSS-102 Issue 6\. Bluetooth, LE 1M, .{,99} of 2\.971 mW", words_of(earbud(5, regimes=MARKETS)))


def test_a_pass_for_a_limb_claims_nothing_for_the_rest_of_the_body():
    words = words_of(close_sample("watch"))
    assert "no separation from the limb" in words and "not evaluated for use at the head or trunk" in words
    assert "from the body" not in words and "avec le corps" not in words


@pytest.mark.parametrize(("cm", "said"), [(0.001, "evaluated in contact with the body"), (0.5, "Keep at least 0.5 cm")])
def test_a_measured_sar_keeps_the_distance_that_it_was_measured_at(cm, said):
    words = words_of(near(measured("B2", (1850, 1910), sar_1g_w_kg=1.1), distance_cm=cm, regimes=["eu"]))
    assert said in words and "1.1 W/kg over 1 g, and the limit is 2 W/kg" in words


@every_layout
def test_a_modules_manual_states_its_highest_gains(layout):
    words = words_of(close_sample("module"), layout=layout)
    # Band 4 by its cap, 30 − 24 dBm. Band 13 by Canada's limit: 10 log(0.9410 × 0.2474 × 5026.5) − 24.
    for text in ("must not exceed: 9.01 dBi for LTE, Band 2", "6.00 dBi for LTE, Band 4", "6,68 dBi pour LTE, Band 13"):
        assert text in words
    assert "must not exceed" not in words_of(close_sample("module"), layout=layout, max_gain=False)


def test_where_another_market_allows_no_gain_the_manual_has_the_evaluated_gain():
    result = near(bluetooth(5, directional_gain_dbi=1), regimes=["eu", "fcc"])
    assert "must not exceed: 1.00 dBi for Tag" in words_of(result, max_gain=True)


def test_the_conclusion_says_that_a_pass_does_not_cover_a_cap_that_is_exceeded():
    assert "cap for LTE, Band 4, 1710–1755 MHz; LTE, Band 66" in words_of(module(7, regimes=["fcc"]))
    assert "does not cover the cap" not in words_of(module(6, regimes=["fcc"]))


@pytest.mark.parametrize(
    ("regimes", "said"), [(["fcc"], "all of these gains can"), (MARKETS, "Only the gains for all")]
)
def test_only_gains_that_hold_together_are_said_to(regimes, said):
    words = words_of(device({name: [mode(target_dbm=24)] for name in "AB"}, regimes=regimes), max_gain=True)
    assert re.findall("all of these gains can|Only the gains for all", words) == [said]


def manual_of(words, market):
    found = re.search(rf"For [^:.]*{market}[^:.]*, the user manual should say: (.*?) Do not install", words)
    return found[1] if found else ""


def test_a_device_that_is_used_as_its_manual_says_passes():
    in_contact = with_highest_gains = 0
    for seed in range(400):
        result = evaluate(validate(random_close_device(seed) | {"regimes": ["fcc"]}))
        if result.verdict != "pass":
            continue
        manual, evaluation = manual_of(words_of(result, max_gain=True), "FCC"), result.evaluation
        lines = PrintedReport(result, ReportFacts(max_gain=True)).max_gains
        if stated := re.findall(r"(-?[\d.]+) dBi for", manual):
            gains = {line.place.path: Decimal(dbi) for line, dbi in zip(lines.lines, stated, strict=True)}
            evaluation = with_gains(evaluation, gains)
            with_highest_gains += 1
        if "This device needs no separation" in manual:
            radios = tuple(
                radio.model_copy(
                    update={"modes": tuple(m.model_copy(update={"distance_cm": Decimal("0.001")}) for m in radio.modes)}
                )
                for radio in evaluation.radios
            )
            evaluation = evaluation.model_copy(update={"radios": radios})
            in_contact += 1
        assert [part.verdict for part in evaluate(evaluation).regimes] == ["pass"], seed
    assert in_contact > 3 and with_highest_gains > 20


@every_layout
def test_every_group_and_every_row_that_a_conclusion_names_is_printed(layout):
    groups = 0
    for seed in range(200, 240):
        result = evaluate(validate(random_close_device(seed)))
        report, words = (
            PrintedReport(result, ReportFacts(layout=layout), LAYOUTS[layout].defaults),
            words_of(result, layout=layout),
        )
        for part in result.regimes:
            printed = [*report.printed_rows(part), *(each.row for each in report.assessed(part).decided)]
            if isinstance(row := part.deciding, Row) and row.outcome and not part.mpe_applies:
                assert any(row is each for each in printed), seed
            for group in part.groups:
                assert re.search(rf"(shares:|total:|,) {re.escape(group.place.label)}", words), seed
                groups += 1
    assert groups > 10


@every_layout
def test_every_measured_position_is_printed_with_the_limits_of_its_frequency(layout):
    readings = [{"channel": name, "e_v_m": 2, "h_a_m": h} for name, h in (("A", 0.11), ("B", 0.22), ("Top", 0.44))]
    charger = device({"Charger": [{"name": "15 W", "band_mhz": [0.11, 0.205], "measurements": readings}]})
    page = page_of(charger, style=HouseStyle(name="Few", layout=layout, rows="radio"))
    [rows] = tables_of(page, "FCC: Measured field")
    assert [
        {name, h} <= set(row) for row, name, h in zip(rows, ("A", "B", "Top"), ("0.11", "0.22", "0.44"), strict=True)
    ] == [True] * 3
    assert re.search(r"H at most 1.63\sA/m from 0.1 to 0.3\sMHz", text_of(page))


def test_cellular_bands_that_overlap_each_have_a_row():
    bands = [
        {"name": f"LTE B{number}", "band_mhz": span, "target_dbm": dbm, "directional_gain_dbi": 0}
        for number, span, dbm in ((7, [2500, 2570], 24), (41, [2496, 2690], 23))
    ]
    [rows] = tables_of(page_of(device({"LTE": bands})), "Worst Maximum RF Output Power Result")
    assert [name for name in ("LTE B7", "LTE B41") if any(name in row for row in rows)] == ["LTE B7", "LTE B41"]
