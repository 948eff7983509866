"""How an exemption is printed, with its test, its threshold and its sum."""

import re

import pytest

from labmpe.exposure import evaluate
from labmpe.exposure.evaluation.fileformat import validate
from reports.documents import LAYOUTS, HouseStyle
from tests.documents.reading import page_of, tables_of, text_of, words_of
from tests.documents.samples import device, mode, sample
from tests.exposure import builders
from tests.exposure.strategies import random_device

every_layout = pytest.mark.parametrize("layout", LAYOUTS)


@every_layout
def test_an_exemption_shows_its_test_and_threshold(layout):
    page = page_of(device({"Tag": [mode(band=(450, 450), target_dbm=13)]}, distance_cm=0.5), layout=layout)
    [[row]] = tables_of(page, "FCC: SAR-based exemption (47 CFR 1.1307(b)(3)(i)(B))")
    assert row[-7:-3] == ["19.95", "12.16", "5", "19.95"] and row[-1] == "Exempt"  # 13 dBm, and 2.15 dB less
    assert round(float(row[-3])) == 22  # FCC 19-126, for 450 MHz at 0.5 cm
    assert "No exposure measurement is required, by 47 CFR 1.1307(b)(3)." in text_of(page)


@every_layout
def test_radios_exempt_alone_but_not_together_are_shown_so(layout):
    tag = [mode(band=(450, 450), target_dbm=13)]
    words = words_of(device({"One": tag, "Two": tag}, distance_cm=0.5), layout=layout)
    assert re.search(r"( 0\.90\d+ .*){2}Sum of shares: One \+ Two 1\.81\d+ Inconclusive Limit of the total 1", words)
    assert "Result: INCONCLUSIVE" in words and "SAR or near-field evaluation" in words


@every_layout
def test_an_exemption_that_the_verdict_does_not_need_is_printed_only_on_request(layout):
    assert "xempt" not in words_of(sample("d"), layout=layout)
    assert "does not need the exemption" in words_of(sample("d"), style=_with_exemptions(layout))


def _with_exemptions(layout="sporton"):
    return HouseStyle(name="Exemptions", layout=layout, extras={"exemptions": True})


def test_every_fraction_is_the_value_beside_it_over_the_threshold_beside_it():
    results = [sample("d"), sample("exempt"), sample("awkward"), sample("three-bands")]
    results += (evaluate(validate(random_device(seed, distances=(20, 35)))) for seed in range(30))
    checked = 0
    for result in results:
        for table in page_of(result, style=_with_exemptions()).xpath("//table[thead[contains(., 'Fraction')]]"):
            unit_columns = text_of(table.find("thead")).count("Unit")
            for row in table.find("tbody"):
                cells = [text_of(cell) for cell in row]
                figures = [*cells[-4 - unit_columns :][:2], cells[-2]]
                if all(re.fullmatch(r"[0-9.]+", figure) for figure in figures):
                    value, threshold, fraction = map(float, figures)
                    assert value / threshold == pytest.approx(fraction, rel=0.01, abs=0.0001), cells
                    checked += 1
    assert checked > 30


def test_a_pass_by_exemption_has_no_minimum_distance_that_seems_to_contradict_it():
    # 1.259 mW of 2.717, and 2.5 mW of 7.97 at 928 MHz.
    [[row]] = tables_of(page_of(sample("exempt")), "Summary")
    assert row == ["47 CFR 1.1310", "5 mm", "Sum of shares", "0.777", "1", "1.0", "Pass (exempt)"]


@every_layout
def test_the_sum_of_fractions_of_an_occupational_device_shows_the_general_limit(layout):
    page = page_of(builders.result_of(builders.link_and_bluetooth()), layout=layout)
    [[link, bluetooth, total, _]] = tables_of(page, "FCC: radios that transmit together")
    value, limit = map(float, link[link.index("MPE") + 1].split("/"))
    assert (value / limit, float(link[-2])) == pytest.approx((1.580, 1.580), abs=0.001)
    assert (bluetooth[-2][:4], total[1][:4], total[2]) == ("0.46", "2.04", "Inconclusive")
    words = text_of(page)
    assert "each limit is that for the general population" in words and "Result: INCONCLUSIVE" in words
    assert "FCC limits: General population" in words and "FCC limits: Occupational" in words
