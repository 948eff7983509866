import pytest
from django.core.exceptions import PermissionDenied
from django.db import connection
from django.test.utils import CaptureQueriesContext

from labmpe.devices import services as devices
from labmpe.lab import history
from labmpe.lab.models import LabProfile
from reports import independent_review
from tests import cast
from tests.reports import steps
from tests.reports.close_devices import draft_of, submit, tracker

pytestmark = pytest.mark.usefixtures("quick_pdfs")


@pytest.fixture
def manager(db):
    return cast.person("manager", "engineer", "reviewer", "admin")


def refused(actor, revision, why="You changed this device"):
    with pytest.raises(PermissionDenied, match=why):
        steps.approve(actor, revision)


@pytest.mark.parametrize("authors_may_approve", [False, True])
def test_nobody_approves_what_they_submitted(manager, draft, authors_may_approve):
    LabProfile(authors_may_approve=authors_may_approve).save()
    refused(manager, steps.submit(manager, draft), "You submitted")


def test_having_a_colleague_submit_it_again_does_not_help(manager, engineer, draft):
    refused(manager, steps.submit(engineer, steps.recall(manager, steps.submit(manager, draft))), "You submitted")


def test_one_reading_bars_whoever_entered_it(manager, engineer, reviewer, device, draft):
    steps.set_channel_6(manager, device, [20, 21])
    in_review = steps.submit(engineer, draft)
    refused(manager, in_review)
    assert steps.approve(reviewer, in_review).issue.authors_barred


def test_moving_a_mode_to_another_radio_bars_whoever_moved_it(manager, engineer, device, draft):
    def merge(data):
        data["radios"][0]["modes"] += data["radios"].pop()["modes"]

    steps.edit(manager, device, merge)
    refused(manager, steps.submit(engineer, draft, {"mixed-technologies": "They share one transmitter."}))


def test_a_reading_that_someone_else_replaced_is_still_a_change(manager, engineer, device, draft):
    steps.set_channel_6(manager, device, [20, 21])
    steps.set_channel_6(engineer, device, [20, 22])
    refused(manager, steps.submit(engineer, draft))


NEW_KEYS = {
    "body part": lambda data: data.update(body_part="limb"),
    "procedure": lambda data: data.update(fcc_procedure="kdb-v06"),
    "measured value": lambda data: steps.wlan(data)["measurements"][0].update(sar_1g_w_kg=0.7),
    "evidence": lambda data: steps.wlan(data).update(evidence="SAR report 8"),
    "cap": lambda data: steps.wlan(data).update(fcc_eirp_cap_dbm=33),
}


@pytest.mark.parametrize("change", NEW_KEYS.values(), ids=NEW_KEYS)
def test_the_use_or_a_measured_value_bars_whoever_set_it(manager, engineer, change):
    draft = draft_of(engineer, tracker())
    steps.edit(manager, draft.report.device, change)
    refused(manager, submit(engineer, draft, tracker()))


@pytest.mark.parametrize("duplicated", [False, True])
@pytest.mark.parametrize("setting", [{"body_part": "implant"}, {"fcc_procedure": "kdb-v06"}, {"distance_cm": 0.5}])
def test_clearing_a_setting_chooses_its_default_and_bars_whoever_did_it(manager, engineer, setting, duplicated):
    device = cast.device_of(engineer, cast.router(**setting))
    steps.edit(manager, device, lambda data: data.pop(*setting))
    if duplicated:
        device = devices.duplicate(actor=engineer, device_id=device.pk).device
    refused(manager, steps.submit(engineer, steps.create(engineer, device)))


def test_a_cleared_setting_bars_nobody_once_it_is_approved(manager, engineer, reviewer):
    device = cast.device_of(engineer, cast.router(body_part="implant"))
    steps.edit(manager, device, lambda data: data.pop("body_part"))
    issued = steps.approve(reviewer, steps.submit(engineer, steps.create(engineer, device)))
    assert steps.approve(manager, steps.submit(engineer, steps.revise(engineer, issued))).state == "approved"


def without_ids_and_renamed(data):
    mode = steps.wlan(data)
    for part in (mode, *mode["measurements"]):
        del part["id"]
    mode["name"] += " MIMO"


def under_other_ids(data):
    for measurement in steps.wlan(data)["measurements"]:
        measurement["id"] += "-again"


@pytest.mark.parametrize("rewrite", [without_ids_and_renamed, under_other_ids])
@pytest.mark.parametrize("approved_before", [False, True])
def test_authorship_survives_a_file_that_gives_the_same_readings_new_ids(
    manager, engineer, reviewer, device, draft, rewrite, approved_before
):
    steps.set_channel_6(manager, device, [20, 21])
    if approved_before:
        steps.revise(engineer, steps.approve(reviewer, steps.submit(engineer, draft)))
    steps.edit(engineer, device, rewrite)
    steps.edit(engineer, device, rewrite)
    in_review = steps.submit(engineer, draft)
    if approved_before:
        assert steps.approve(manager, in_review).state == "approved"
    else:
        refused(manager, in_review)


def test_authorship_survives_duplicating_the_device(manager, engineer):
    copy = devices.duplicate(actor=engineer, device_id=cast.device_of(manager).pk).device
    refused(manager, steps.submit(engineer, steps.create(engineer, copy)))


def test_a_change_after_the_submission_does_not_count(manager, engineer, device, draft):
    in_review = steps.submit(engineer, draft)
    steps.set_channel_6(manager, device, [20, 23])
    assert steps.approve(manager, in_review).state == "approved"


REMOVALS = {
    "tolerance": lambda data: steps.wlan(data).pop("tolerance_db"),
    "target": lambda data: steps.wlan(data).pop("target_dbm"),
    "group": lambda data: data["simultaneous"].pop(0),
    "gain entry": lambda data: data["antennas"][0]["gains"].pop(),
    "reading": lambda data: steps.wlan(data)["measurements"].pop(),
    "radio": lambda data: data.update(radios=data["radios"][:1], simultaneous=[["WLAN"]]),
}


@pytest.mark.parametrize("remove", REMOVALS.values(), ids=REMOVALS)
def test_removing_what_was_never_approved_bars_whoever_did_it(manager, engineer, remove):
    def add(data):
        steps.wlan(data).update(target_dbm=23, tolerance_db=1)
        data["antennas"][0]["gains"].append({"band_mhz": [2400, 2500], "dbi": 5})

    device = cast.device_of(engineer, cast.router(simultaneous=[["WLAN", "Bluetooth"], ["WLAN"], ["Bluetooth"]]))
    steps.edit(engineer, device, add)
    steps.edit(manager, device, remove)
    refused(manager, steps.submit(engineer, steps.create(engineer, device), steps.answers_for(device)))


def test_typing_back_an_approved_value_bars_whoever_did_it(manager, engineer, reviewer, device, draft):
    for chains in ([20, 21], [20, 22]):
        steps.set_channel_6(engineer, device, chains)
        steps.revise(engineer, steps.approve(reviewer, steps.submit(engineer, draft)))
    steps.set_channel_6(manager, device, [20, 21])
    refused(manager, steps.submit(engineer, draft))


def test_another_report_counts_only_while_its_approval_is_valid(manager, engineer, reviewer, device, draft):
    steps.set_channel_6(manager, device, [20, 21])
    first, second = steps.submit(engineer, draft), steps.submit(engineer, steps.create(engineer, device))
    refused(manager, second)
    issued = steps.approve(reviewer, first)
    assert manager in independent_review.approvers(second.submissions.get())
    steps.withdraw(reviewer, issued)
    refused(manager, second)


def test_approving_ones_own_change_in_a_small_lab_does_not_clear_it(manager, engineer, device, draft):
    steps.set_channel_6(manager, device, [20, 21])
    LabProfile(authors_may_approve=True).save()
    issued = steps.approve(manager, steps.submit(engineer, draft))
    LabProfile.objects.update(authors_may_approve=False)
    refused(manager, steps.submit(engineer, steps.revise(engineer, issued)))


def test_a_later_approval_of_the_original_does_not_cover_its_duplicate(manager, engineer, reviewer, device, draft):
    steps.set_channel_6(manager, device, [20, 10])
    copy = devices.duplicate(actor=engineer, device_id=device.pk).device
    steps.set_channel_6(engineer, device, [20, 21])
    steps.approve(reviewer, steps.submit(engineer, draft))
    refused(manager, steps.submit(engineer, steps.create(engineer, copy), steps.answers_for(copy)))


@pytest.mark.parametrize("regimes", [None, ("fcc",)])
def test_values_that_an_earlier_revision_approved_bar_nobody(manager, engineer, reviewer, regimes):
    device = cast.device_of(manager, cast.router(regimes=["fcc", "eu"]))
    first = steps.approve(reviewer, steps.submit(engineer, steps.create(engineer, device, regimes=regimes)))
    steps.set_channel_6(engineer, device, [20, 21])
    assert steps.approve(manager, steps.submit(engineer, steps.revise(engineer, first))).number == 2


def test_a_mode_of_another_market_was_not_approved_by_a_report_that_left_it_out(manager, engineer, reviewer):
    device = cast.device_of(engineer, cast.router(regimes=["fcc", "eu"]))
    european = {"name": "LE 2M", "band_mhz": [2402, 2480], "antennas": ["B"], "target_dbm": 10, "regimes": ["eu"]}
    steps.edit(manager, device, lambda data: data["radios"][1]["modes"].append(european))
    first = steps.approve(reviewer, steps.submit(engineer, steps.create(engineer, device, regimes=("fcc",))))
    second = steps.configure(engineer, steps.revise(engineer, first), regimes=("fcc", "eu"))
    refused(manager, steps.submit(engineer, second))


def test_a_mode_that_was_left_out_is_not_approved_when_it_joins_that_market(manager, engineer, reviewer):
    device = cast.device_of(engineer, cast.router(regimes=["fcc", "eu"]))
    european = {"name": "LE 2M", "band_mhz": [2402, 2480], "antennas": ["B"], "target_dbm": 10, "regimes": ["eu"]}
    steps.edit(manager, device, lambda data: data["radios"][1]["modes"].append(european))
    first = steps.approve(reviewer, steps.submit(engineer, steps.create(engineer, device, regimes=("fcc",))))
    steps.edit(engineer, device, lambda data: data["radios"][1]["modes"][-1].pop("regimes"))
    refused(manager, steps.submit(engineer, steps.revise(engineer, first)))


def test_the_reviewer_is_told_of_a_fail_that_the_report_leaves_out(client_of, engineer, reviewer):
    device = cast.device_of(engineer, cast.router(regimes=["fcc", "ised-6"]))
    steps.set_channel_6(engineer, device, [29, 29])
    in_review = steps.submit(engineer, steps.create(engineer, device, regimes=("fcc",)))
    assert (
        "The device now fails under RSS-102 Issue 6."
        in client_of(reviewer).get(f"/reports/{in_review.report_id}/").text
    )


def test_removing_an_approved_reading_bars_whoever_removed_it(manager, engineer, device, issued):
    steps.edit(manager, device, lambda data: steps.wlan(data)["measurements"].pop(1))
    refused(manager, steps.submit(engineer, steps.revise(engineer, issued)))


def test_removing_an_approved_simultaneous_group_bars_whoever_removed_it(manager, engineer, reviewer):
    device = cast.device_of(engineer, cast.router(simultaneous=[["WLAN", "Bluetooth"], ["WLAN"], ["Bluetooth"]]))
    first = steps.approve(reviewer, steps.submit(engineer, steps.create(engineer, device)))
    steps.edit(manager, device, lambda data: data["simultaneous"].pop(0))
    second = steps.submit(engineer, steps.revise(engineer, first))
    refused(manager, second)
    third = steps.submit(engineer, steps.revise(engineer, steps.approve(reviewer, second)))
    assert steps.approve(manager, third).number == 3


def test_a_small_lab_may_let_authors_approve_and_that_goes_on_the_record(manager, engineer):
    LabProfile(authors_may_approve=True).save()
    issued = steps.approve(manager, steps.submit(engineer, steps.create(engineer, cast.device_of(manager))))
    assert not issued.issue.authors_barred
    facts = dict(history.actions_on(issued.report).first().changes.values_list("label", "new"))
    assert facts["Reviewers may approve their own values"] == "yes"


def test_a_reports_page_reads_the_devices_history_once(client_of, reviewer, in_review):
    client = client_of(reviewer)
    with CaptureQueriesContext(connection) as queries:
        assert client.get(f"/reports/{in_review.report_id}/").context["approvers"] == [reviewer]
    assert sum('FROM "lab_action"' in query["sql"] for query in queries) == 1
