import json
from datetime import timedelta

import pytest
from django.core.exceptions import PermissionDenied
from django.utils import timezone

from labmpe import __version__
from labmpe.devices import services as devices
from labmpe.exposure import BadInput
from labmpe.lab import history
from labmpe.lab.errors import Stale
from labmpe.lab.models import LabProfile
from reports import originals, render_inputs
from reports.models import Revision, Submission
from tests import cast
from tests.reports import steps


def shift_two_channels(data):
    """Channels 1 and 11 get their neighbours' frequencies: two warnings of one kind."""
    measurements = steps.wlan(data)["measurements"]
    measurements[0]["mhz"], measurements[2]["mhz"] = 2417, 2457


def places_refused(actor, revision, notes=None):
    with pytest.raises(BadInput) as refusal:
        steps.submit(actor, revision, notes)
    assert not Submission.objects.exists()
    return [problem.place for problem in refusal.value.problems]


def test_submitting_freezes_the_readings_the_result_the_lab_and_the_version(engineer, device, draft):
    LabProfile(name="First name").save()
    steps.submit(engineer, draft)
    steps.set_channel_6(engineer, device, [30, 30])
    LabProfile.objects.update(name="Second name")
    submission = Submission.objects.get()
    render_input = render_inputs.frozen(submission)
    assert steps.wlan(json.loads(submission.evaluation))["measurements"][1]["chains_dbm"] == [20, 20]
    # 200 mW and 3.16 mW, each into 3 dBi, over the 5,027 cm² of a sphere of 20 cm.
    assert json.loads(submission.result)["regimes"][0]["ratio"] == pytest.approx(203.16 * 1.9953 / 5026.5, rel=1e-4)
    assert (render_input.facts.lab.name, render_input.facts.software_version) == ("First name", __version__)


def test_each_warning_needs_an_answer_by_its_id_or_its_code(engineer, device, draft):
    steps.edit(engineer, device, shift_two_channels)
    first, second = (finding.id for finding in devices.read(device.pk).result.findings)
    assert places_refused(engineer, draft) == [f"notes.{first}", f"notes.{second}"]
    assert places_refused(engineer, draft, {first: "Measured so.", second: " \n"}) == [f"notes.{second}"]
    steps.submit(engineer, draft, {first: "Measured so.", "channel-mismatch": "Offset plan.", "near-field": "Unasked"})
    assert Submission.objects.get().answers == {first: "Measured so.", "channel-mismatch": "Offset plan."}
    recorded = history.actions_on(draft.report).first().changes.get(new="Offset plan.")
    assert (recorded.place, recorded.label) == ("Channel and frequency disagree", "Answer")


def test_an_error_finding_cannot_be_answered_away_even_when_the_device_fails(engineer, device, draft):
    steps.set_channel_6(engineer, device, [35, 35])
    steps.edit(engineer, device, lambda data: data["radios"].append({"name": "Zigbee"}))
    assert devices.read(device.pk).result.verdict == "fail"
    assert places_refused(engineer, draft, {"mode-not-evaluated": "Later."}) == ["radios[2]"]


def test_a_device_without_readings_cannot_be_submitted(engineer):
    empty = cast.device_of(engineer, cast.router(radios=None))
    assert places_refused(engineer, steps.create(engineer, empty)) == ["regimes"]


def test_only_the_reports_own_regimes_are_judged_and_frozen(engineer):
    device = cast.device_of(engineer, cast.router(regimes=["fcc", "eu"], regime_distances_cm={"eu": 10}))
    assert places_refused(engineer, steps.create(engineer, device))
    assert steps.submit(engineer, steps.create(engineer, device, regimes=("fcc",))).verdict == "pass"
    assert json.loads(Submission.objects.get().evaluation)["regimes"] == ["fcc"]


def test_a_regime_that_the_device_has_dropped_stops_the_submission_until_the_report_drops_it(engineer):
    device = cast.device_of(engineer, cast.router(regimes=["fcc", "ised-6"]))
    draft = steps.create(engineer, device)
    steps.edit(engineer, device, lambda data: data.update(regimes=["fcc"]))
    with pytest.raises(BadInput, match="RSS-102 Issue 6, which the device does not have"):
        steps.submit(engineer, draft)
    steps.configure(engineer, draft, regimes=("fcc",))
    assert steps.submit(engineer, draft).state == "in-review"


def test_tests_cannot_end_after_the_day_of_submission(engineer, device):
    draft = steps.create(engineer, device, tested_to=timezone.localdate() + timedelta(days=2))
    assert places_refused(engineer, draft) == ["tested_to"]


@pytest.mark.parametrize("changed", ["reading", "lab", "settings"])
def test_what_changed_after_the_submitter_looked_is_not_frozen(engineer, colleague, device, draft, changed):
    seen = render_inputs.of_revision(draft).digest
    if changed == "reading":
        steps.set_channel_6(colleague, device, [21, 21])
    elif changed == "lab":
        LabProfile(disclaimer="New wording").save()
    else:
        steps.configure(colleague, draft, attach_data=True)
    with pytest.raises(Stale):
        steps.submit(engineer, draft, seen=seen)
    assert (
        steps.submit(engineer, draft, seen=render_inputs.of_revision(Revision.objects.get()).digest).state
        == "in-review"
    )


def test_an_edit_that_lands_during_the_freezing_refuses_the_submission(monkeypatch, engineer, colleague, device, draft):
    monkeypatch.setattr(originals, "obstacles", lambda _: steps.set_channel_6(colleague, device, [21, 21]) or [])
    with pytest.raises(Stale):
        steps.submit(engineer, draft)
    assert not Submission.objects.exists()


@pytest.mark.parametrize("reason", ["", " \n "])
def test_returning_revising_and_withdrawing_need_a_reason(engineer, reviewer, in_review, quick_pdfs, reason):
    with pytest.raises(BadInput, match="reason"):
        steps.send_back(reviewer, in_review, reason)
    issued = steps.approve(reviewer, in_review)
    for step in (steps.revise, steps.withdraw):
        with pytest.raises(BadInput, match="reason"):
            step(reviewer, issued, reason)


def test_only_the_submitter_recalls(engineer, colleague, in_review):
    with pytest.raises(PermissionDenied, match="Test Engineer"):
        steps.recall(colleague, in_review)
    assert steps.recall(engineer, in_review).state == "draft"


def test_a_return_from_a_forgotten_tab_does_not_hit_a_newer_submission(engineer, reviewer, in_review):
    version = in_review.report.version
    steps.submit(engineer, steps.recall(engineer, in_review))
    with pytest.raises(Stale):
        steps.send_back(reviewer, in_review, version=version)


def test_a_resubmission_lists_old_and_new_readings_results_and_settings(engineer, reviewer, device, in_review):
    steps.send_back(reviewer, in_review)
    steps.set_channel_6(engineer, device, [23, 23])
    steps.configure(engineer, in_review, remarks="Retested")
    [changed] = Submission.objects.get(token=steps.submit(engineer, in_review).submission).overview["comparisons"]
    place = "WLAN, 802.11n HT20, 2437 MHz"
    assert changed["readings"] == [[place, "Chain 1 (dBm)", "20", "23"], [place, "Chain 2 (dBm)", "20", "23"]]
    assert changed["rows"] == [[place, "EIRP (dBm)", "26.01", "29.01"], [place, "FCC ratio", "0.079", "0.158"]]
    assert ["FCC", "Highest ratio", "0.081", "0.160"] in changed["results"]
    assert changed["settings"] == [["Report", "Remarks", "", "Retested"]]


def test_a_resubmission_lists_a_changed_answer(engineer, reviewer, device, draft):
    steps.edit(engineer, device, shift_two_channels)
    steps.send_back(reviewer, steps.submit(engineer, draft, {"channel-mismatch": "Typo."}))
    again = steps.submit(engineer, draft, {"channel-mismatch": "Offset plan."})
    [changed] = Submission.objects.get(token=again.submission).overview["comparisons"]
    assert changed["settings"] == [["Channel and frequency disagree", "Answer", "Typo.", "Offset plan."]]


def test_a_removed_row_is_listed_and_the_rows_after_it_are_not(engineer, device, in_review):
    steps.recall(engineer, in_review)
    steps.edit(engineer, device, lambda data: steps.wlan(data)["measurements"].pop(0))
    [changed] = Submission.objects.get(token=steps.submit(engineer, in_review).submission).overview["comparisons"]
    assert {line[0] for line in changed["readings"] + changed["rows"]} == {"WLAN, 802.11n HT20, 2412 MHz"}


def test_a_change_cannot_hide_behind_a_recall_from_the_comparison_with_what_was_issued(engineer, device, issued):
    steps.set_channel_6(engineer, device, [19, 20])
    second = steps.submit(engineer, steps.recall(engineer, steps.submit(engineer, steps.revise(engineer, issued))))
    last, as_issued = Submission.objects.get(token=second.submission).overview["comparisons"]
    assert last["readings"] == []
    assert as_issued["title"] == "Changed since revision 1, as issued" and as_issued["readings"][0][2:] == ["20", "19"]


@pytest.mark.parametrize("unseen", ["\u200b", " \ufeff\n\u00ad", "\u3164"])
def test_text_that_does_not_show_is_neither_a_reason_nor_an_answer(engineer, reviewer, device, in_review, unseen):
    with pytest.raises(BadInput, match="Give a reason"):
        steps.send_back(reviewer, in_review, unseen)
    steps.edit(engineer, device, lambda data: steps.wlan(data)["measurements"][0].update(mhz=2417))
    with pytest.raises(BadInput, match="Answer the warning"):
        steps.submit(engineer, steps.recall(engineer, in_review), {"channel-mismatch": unseen})
