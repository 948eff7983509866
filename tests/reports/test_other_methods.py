"""Where a method other than MPE decides, every page gives that method's figures."""

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from pytest import approx

from labmpe.exposure.evaluation.fileformat import validate
from reports import files
from reports.models import Submission
from tests import cast
from tests.devices.standards.test_pages import words
from tests.exposure import builders
from tests.reports import steps
from tests.reports.close_devices import charger, draft_of, earbud, in_review_of, submit, tracker
from tests.reports.test_pages import url

pytestmark = pytest.mark.usefixtures("quick_pdfs")

# 47 CFR 1.1307(b)(3)(i)(B): 3060 × (0.5/20)^x mW, with x = log(3060 × √2.48 / 60), is 2.717 mW. 4 dBm is 0.34 dB less.
EARBUD = "2.512 of 2.717 mW"
FAR_FIELD_RATIO = "0.800"  # 2.512 mW over 4π × 0.5² cm²


@pytest.fixture
def page_for(client_of, engineer):
    def page(evaluation):
        return words(client_of(engineer).get(url("report", draft_of(engineer, evaluation))))

    return page


def test_an_earbud_shows_each_markets_method_figures_margin_and_standing(page_for):
    page = page_for(earbud())
    assert f"Decided by SAR-based exemption Greater of P and ERP {EARBUD} Margin 0.3 dB Evaluated at 5 mm" in page
    assert (
        "Body part: Head and trunk FCC procedure: 47 CFR 1.1307(b)(3), the exemptions of 2021 Source: secondary" in page
    )
    assert "FCC Pass Margin 0.3 dB · 47 CFR 1.1307(b)(3)(i)(B)" in page
    # 3 + (2 − 3) × 30/1050 mW, between the lines for 2450 and 3500 MHz.
    assert "SAR table exemption Source: recalled 2.512 of 2.971 mW Greater of P and EIRP 0.7 Pass" in page
    assert "Low-power exclusion Source: secondary 2.512 of 20.00 mW Greater of P and EIRP 9.0 Pass" in page
    assert not [text for text in (FAR_FIELD_RATIO, "Highest ratio", "Limit reached at") if text in page]


def test_an_exclusion_shows_its_value_unrounded_and_rounded(page_for):
    # 2.512/5 × √2.48 = 0.791, and 3/5 × √2.48 = 0.9.
    page = page_for(earbud(regimes=["fcc"], fcc_procedure="kdb-v06", body_part="limb"))
    assert "Exclusion value 0.791 unrounded; rounded exclusion value 0.9 ≤ 7.5 Body part: Limb" in page
    assert "FCC procedure: KDB 447498 D01 v06" in page


def test_a_row_over_its_threshold_has_no_margin_in_the_headline(page_for):
    page = page_for(earbud(10, regimes=["fcc"]))
    assert "Inconclusive Nearest method SAR-based exemption Greater of P and ERP 10.00 of 2.717 mW Evaluated" in page


def test_a_measured_sar_shows_its_evidence_and_its_share_in_the_sum(page_for):
    page = page_for(tracker())
    assert (
        "SAR over 1 g (W/kg): 0.8 Evidence: SAR report &lt;b&gt;7&lt;/b&gt; 0.5 Measured SAR Source: text 0.8 of 1.6"
        in page
    )
    # 0.8/1.6 + 1.259/2.717 = 0.963.
    assert "Transmitting together: LTE + Bluetooth Sum of shares 0.963 of 1 0.1 Pass" in page
    assert (
        "Measured SAR Source: text 0.500 = 0.8 / 1.6" in page and "SAR-based exemption Source: secondary 0.463" in page
    )


def test_a_measured_field_stands_beside_mpe_in_the_regimes_own_unit(page_for):
    page = page_for(charger(regimes=["fcc", "eu"]))
    # 20 log(1.63/0.4) = 12.2 dB. 100 mW at 20 cm is 0.1989 W/m², and 377 × (0.16 A/m)² is 9.651 W/m².
    assert "Measured E (V/m): 5 Measured H (A/m): 0.4 Evidence: Probe 3" in page
    assert "0.4 of 1.63 A/m H 12.2 Pass" in page and "0.1989 of 9.651 W/m²" in page


def test_a_failing_sar_says_by_how_much(page_for):
    # 10 log(2/1.6) = 0.97 dB.
    assert "Fail Decided by Measured SAR SAR over 1 g 2 of 1.6 W/kg Over the limit by 1.0 dB" in page_for(tracker(2))


def test_a_failing_far_radio_is_not_given_the_far_field_ratio_of_a_close_one(page_for):
    # 40 dBm at 20 cm is 1.989 mW/cm². The other radio would add 0.800.
    radios = [
        builders.radio("Link", builders.simple(40)),
        builders.radio("Bluetooth", builders.simple(4, 2480, distance_cm=0.5)),
    ]
    page = page_for(validate(builders.device(radios=radios)))
    assert "Fail Decided by Sum of ratios Sum 1.989 of 1 Over the limit by 3.0 dB" in page and "2.789" not in page


def test_radios_that_are_exempt_by_their_powers_show_those(page_for):
    radios = [builders.radio(name, builders.simple(-5, 13.56)) for name in ("Left", "Right")]
    page = page_for(validate(builders.device(radios=radios, distance_cm=0.5)))
    assert "Sum of powers 0.6325 of 1.000 mW" in page and page.count("Time-averaged power Source: text 0.3162 mW") == 2


def test_a_cap_is_shown_with_the_gain_that_reaches_it(page_for):
    page = page_for(validate(builders.device(builders.simple(24, 1720, 3, fcc_eirp_cap_dbm=30))))
    assert "cap 30 dBm EIRP, reached at 6.00 dBi" in page and "Body part" not in page


def test_the_queue_the_list_verify_and_the_api_give_the_deciding_figures(client_of, engineer, reviewer):
    revision, client = in_review_of(engineer, earbud(regimes=["fcc", "eu"])), client_of(reviewer)
    listed = f"Pass {EARBUD} FCC: SAR-based exemption. Margin 0.3 dB. Source: secondary."
    assert listed in words(client.get("/")) and listed in words(client.get(url("report", revision)))
    assert f"Pass {EARBUD} FCC: SAR-based" in words(client_of(engineer).get("/")).partition("Devices you worked")[2]
    pdf = SimpleUploadedFile("report.pdf", files.of_revision(steps.approve(reviewer, revision), "pdf"))
    assert listed in words(client.get("/reports/")) and listed in words(client.post("/verify/", {"file": pdf}))
    [report] = cast.api_client(reviewer).get("/api/v1/reports").json()
    assert report["outcome"] == {
        "regime": "fcc",
        "method": "sar-based",
        "name": "SAR-based exemption",
        "value": approx(2.5119, abs=1e-4),
        "threshold": approx(2.7172, abs=1e-4),
        "unit": "mW",
        "margin_db": approx(0.341, abs=1e-3),
        "remark": "",
        "standing": "secondary",
    }


def changes_after(engineer, evaluation, change):
    revision = steps.recall(engineer, in_review_of(engineer, evaluation))
    steps.edit(engineer, revision.report.device, change)
    token = submit(engineer, revision, evaluation).submission
    [changed] = Submission.objects.get(token=token).overview["comparisons"]
    return {part: [line[1:] for line in changed[part]] for part in ("results", "readings", "rows")}


def test_another_procedure_is_listed_with_the_method_and_the_threshold(engineer):
    changed = changes_after(engineer, earbud(regimes=["fcc"]), lambda data: data.update(fcc_procedure="kdb-v06"))
    assert changed["readings"] == [["FCC procedure", "", "KDB 447498 D01 v06, SAR test exclusion"]]
    assert ["Decided by", "SAR-based exemption", "SAR test exclusion"] in changed["results"]
    # 3.0 × 5/√2.48 = 9.525 mW.
    assert changed["rows"] == [
        ["FCC method", "SAR-based exemption", "SAR test exclusion"],
        ["FCC threshold", "2.717 mW", "9.525 mW"],
        ["FCC exclusion value, unrounded", "", "0.791"],
    ]


def test_another_body_part_is_listed_with_the_threshold(engineer):
    changed = changes_after(engineer, earbud(regimes=["eu"]), lambda data: data.update(body_part="limb"))
    assert changed["readings"] == [["Body part", "", "Limb"]]
    assert changed["rows"] == [["EU threshold", "20.00 mW", "40.00 mW"]]
    assert changed["results"] == [
        ["Figures", "2.512 of 20.00 mW", "2.512 of 40.00 mW"],
        ["Margin (dB)", "9.0", "12.0"],
    ]


def test_a_measured_value_its_evidence_and_a_cap_are_listed_with_the_sum(engineer):
    def change(data):
        steps.wlan(data).update(evidence="SAR report 8", fcc_eirp_cap_dbm=33)
        steps.wlan(data)["measurements"][0]["sar_1g_w_kg"] = 0.4

    changed = changes_after(engineer, tracker(), change)
    assert sorted(changed["readings"]) == [
        ["FCC cap on EIRP (dBm)", "", "33"],
        ["SAR over 1 g (W/kg)", "0.8", "0.4"],
        ["Source of the measured values", "SAR report <b>7</b>", "SAR report 8"],
    ]
    assert changed["rows"] == [["FCC value", "0.8 W/kg", "0.4 W/kg"], ["FCC sum", "0.963", "0.713"]]
