import re

import lxml.html
import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.db import connection
from django.test.utils import CaptureQueriesContext
from django.urls import reverse

from labmpe.devices.standards.checks import record_check
from labmpe.exposure.regimes import all_regimes
from labmpe.lab.models import Change, LabProfile, User
from reports import files, services
from reports.documents import LAYOUTS
from reports.models import Comment, Revision
from tests import cast
from tests.reports import steps

pytestmark = pytest.mark.usefixtures("quick_pdfs")


def url(name, revision, *more):
    return reverse(name, args=[revision.report_id, *more])


def numbers_on(response):
    return re.findall(r'<th scope="row"[^>]*><a href="/reports/[^>]*>([^<]*)', response.text)


def hidden(response, name):
    return re.search(f'name="{name}" value="([^"]*)"', response.text)[1]


def test_the_page_gives_verdict_findings_changes_and_preview_in_that_order(
    client_of, engineer, reviewer, device, issued
):
    steps.edit(engineer, device, lambda data: steps.wlan(data)["measurements"][0].update(mhz=2417))
    steps.submit(engineer, steps.revise(engineer, issued), {"channel-mismatch": "An <b>offset</b> plan."})
    text = client_of(reviewer).get(url("report", issued)).text
    # 10 log(1 / 0.0806) = 10.9 dB.
    parts = ["10.9 dB", "WLAN, 802.11n HT20, 2437 MHz", "An &lt;b&gt;offset", "Changed since revision 1", "<iframe"]
    assert sorted(parts, key=text.index) == parts


def test_an_exempt_device_shows_its_test_and_its_margin(client_of, engineer):
    beacon = {"name": "LE", "band_mhz": [2402, 2480], "antennas": ["B"], "target_dbm": -3}
    device = cast.device_of(engineer, cast.router(distance_cm=0.5, radios=[{"name": "Beacon", "modes": [beacon]}]))
    text = client_of(engineer).get(url("report", steps.create(engineer, device))).text
    assert all(f"<dd>{shown}</dd>" in text for shown in ("1 mW exemption", "0.5012 of 1.000 mW", "3.0 dB"))


def test_exempt_radios_together_show_the_sum_of_their_fractions(client_of, engineer):
    mode = {"name": "LE", "band_mhz": [2450, 2450], "directional_gain_dbi": 0, "target_dbm": 10}
    radios = [{"name": name, "modes": [mode]} for name in ("Left", "Right")]
    device = cast.device_of(engineer, cast.router(distance_cm=2, radios=radios))
    # 47 CFR 1.1307(b)(3)(i)(B): 3060 × (2/20)^x mW, with x = log(3060 × √2.45 / 60), is 38.33 mW. Twice 10 mW is 0.522.
    text = client_of(engineer).get(url("report", steps.create(engineer, device))).text
    assert "Transmitting together: Left + Right" in text and "0.522 of 1" in text


def test_the_page_says_who_may_approve_or_that_nobody_may(client_of, engineer, in_review):
    assert "Nobody can approve" in client_of(engineer).get(url("report", in_review)).text
    cast.person("manager", "reviewer")
    text = client_of(engineer).get(url("report", in_review)).text
    assert "Test Manager" in text and "Nobody can approve" not in text


def test_the_page_says_that_the_device_has_moved_on_and_shows_what_was_frozen(client_of, engineer, device, in_review):
    client = client_of(engineer)
    assert "was changed after this report was submitted" not in client.get(url("report", in_review)).text
    steps.set_channel_6(engineer, device, [33, 33])
    text = client.get(url("report", in_review)).text
    assert "was changed after this report was submitted" in text and "0.081" in text and "Fail" not in text


def test_the_reviewer_is_warned_until_the_lab_has_compared_the_table(client_of, reviewer, in_review):
    client, fcc = client_of(reviewer), all_regimes()["fcc"]
    assert "has not yet compared" in client.get(url("report", in_review)).text
    record_check(actor=reviewer, regime=fcc, fingerprint=fcc.fingerprint)
    assert "has not yet compared" not in client.get(url("report", in_review)).text


def test_a_relaxed_review_rule_is_shown_at_approval_and_ever_after(client_of, reviewer, in_review):
    LabProfile(authors_may_approve=True).save()
    assert "lets a reviewer approve their own changes" in client_of(reviewer).get(url("report", in_review)).text
    steps.approve(reviewer, in_review)
    LabProfile.objects.update(authors_may_approve=False)
    assert "let reviewers approve their own changes" in client_of(reviewer).get(url("report", in_review)).text


def test_a_refused_submission_shows_the_new_result_and_keeps_the_answers(client_of, engineer, colleague, device, draft):
    steps.edit(engineer, device, lambda data: steps.wlan(data)["measurements"][0].update(mhz=2417))
    client = client_of(engineer)
    form = {"seen": hidden(client.get(url("report", draft)), "seen"), "note:channel-mismatch": "An offset plan."}
    steps.set_channel_6(colleague, device, [23, 23])
    refusal = client.post(url("report-submit", draft), form)
    assert refusal.status_code == 412 and "An offset plan." in refusal.text and "0.160" in refusal.text
    assert client.post(url("report-submit", draft), form | {"seen": hidden(refusal, "seen")}).status_code == 302


def test_a_return_that_comes_too_late_keeps_its_reason_on_the_page(client_of, engineer, reviewer, in_review):
    form = {"version": in_review.report.version, "reason": "Check channel 11."}
    steps.recall(engineer, in_review)
    refusal = client_of(reviewer).post(url("report-return", in_review), form)
    assert refusal.status_code == 409 and "Check channel 11." in refusal.text


def test_a_dropped_regime_is_named_on_the_page_and_in_the_settings(client_of, engineer, device, draft):
    steps.edit(engineer, device, lambda data: data.update(regimes=["eu"]))
    client = client_of(engineer)
    assert "FCC, which the device does not have" in client.get(url("report", draft)).text
    assert "FCC (no longer on the device)" in client.get(url("report-settings", draft)).text
    assert client.get(url("report-file", draft, 1, "pdf")).status_code == 422


def test_settings_from_a_forgotten_tab_show_the_other_value_and_save_at_the_second_try(client_of, engineer, draft):
    client, form = client_of(engineer), {"layout": "sporton", "regimes": "fcc", "remarks": "Mine"}
    version = hidden(client.get(url("report-settings", draft)), "version")
    steps.configure(engineer, draft, remarks="Theirs")
    refusal = client.post(url("report-settings", draft), form | {"version": version})
    assert refusal.status_code == 412 and "Theirs" in refusal.text and "Mine" in refusal.text
    client.post(url("report-settings", draft), form | {"version": hidden(refusal, "version")})
    assert Revision.objects.get().remarks == "Mine"


def test_submit_in_the_workbench_leads_to_the_devices_one_report(client_of, engineer, device, draft):
    client, new = client_of(engineer), reverse("report-new", args=[device.pk])
    assert client.get(new).url == url("report", draft)
    assert draft.report.number in client.get(f"{new}?another").text


def test_a_comment_is_text_and_an_overlong_one_is_handed_back(client_of, reviewer, in_review):
    def post(text):
        return client_of(reviewer).post(
            url("report-comment", in_review), {"text": text}, headers={"HX-Request": "true"}
        )

    assert "&lt;i&gt;Why" in post("<i>Why cdd?</i>").text
    assert "x" * 5001 in post("x" * 5001).text
    assert Comment.objects.filter(event="").count() == 1


def test_a_reports_history_tells_its_story_and_exports(client_of, engineer, reviewer, issued):
    steps.withdraw(reviewer, issued, "Wrong sample")
    text = client_of(engineer).get(url("report-history", issued), {"format": "csv"}).text
    story = ["Withdrew revision 1: Wrong sample", issued.sha256, "Submitted revision 1", "Created the report"]
    assert sorted(story, key=text.index) == story


def test_a_viewer_sees_nothing_of_a_revision_in_progress(client_of, engineer, viewer, device, issued):
    services.comment(actor=engineer, report_id=issued.report_id, text="Private remark")
    steps.edit(engineer, device, lambda data: data["device"].update(name="Private name", model="Private model"))
    steps.submit(engineer, steps.revise(engineer, issued, "Private reason"))
    client = client_of(viewer)
    for path in ("/", "/reports/", url("report", issued)):
        text = client.get(path).text
        assert issued.report.number in text and "Private" not in text and "evision 2" not in text
    assert numbers_on(client.get("/reports/", {"q": "private"})) == []
    hidden_paths = [
        url("report-revision", issued, 2),
        *(url("report-file", issued, 2, kind) for kind in ("pdf", "json")),
    ]
    assert [client.get(path).status_code for path in hidden_paths] == [404] * 3


@pytest.mark.parametrize(
    ("query", "for_viewer", "for_engineer"),
    [
        ({}, ["Ä-100"], ["B_200", "Ä-100"]),
        ({"q": "ä-1"}, ["Ä-100"], ["Ä-100"]),
        ({"q": "ax-4400 XXX"}, ["Ä-100"], ["Ä-100"]),
        ({"q": "renamed"}, [], ["B_200"]),
        ({"q": "_"}, [], ["B_200"]),
        ({"q": "% \x00"}, [], []),
        ({"show": "draft"}, [], ["B_200"]),
        ({"show": "issued", "page": "x"}, ["Ä-100"], ["Ä-100"]),
    ],
)
def test_reports_are_found_by_number_model_or_fcc_id(
    client_of, engineer, reviewer, viewer, device, query, for_viewer, for_engineer
):
    other = cast.device_of(engineer, cast.router(device={"name": "Gateway", "model": "AX-4400", "fcc_id": "XXX-1"}))
    steps.approve(reviewer, steps.submit(engineer, steps.create(engineer, other, number="Ä-100")))
    steps.create(engineer, device, number="B_200")
    steps.discard(engineer, steps.create(engineer, device, number="C-300"))
    steps.edit(engineer, device, lambda data: data["device"].update(model="Renamed"))
    assert numbers_on(client_of(viewer).get("/reports/", query)) == for_viewer
    assert numbers_on(client_of(engineer).get("/reports/", query)) == for_engineer


def test_each_role_has_its_own_queue(client_of, engineer, colleague, reviewer, viewer, administrator, device):
    made = {number: steps.create(engineer, device, number=number) for number in ("draft", "back", "old", "new", "out")}
    submitted = {number: steps.submit(engineer, made[number]) for number in ("back", "old", "new", "out")}
    steps.send_back(reviewer, submitted["back"])
    steps.approve(reviewer, submitted["out"])
    assert numbers_on(client_of(engineer).get("/")) == ["back", "draft", "old", "new", "out"]
    assert numbers_on(client_of(reviewer).get("/")) == ["old", "new", "out"]
    assert numbers_on(client_of(colleague).get("/")) == numbers_on(client_of(viewer).get("/")) == ["out"]
    assert "Give the lab&#x27;s name" in client_of(administrator).get("/").text


def test_the_queue_says_what_a_reviewer_may_not_approve(client_of, draft):
    both = cast.person("both", "engineer", "reviewer")
    steps.submit(both, draft)
    assert "You submitted this revision" in client_of(both).get("/").text


@pytest.mark.parametrize("path", ["/", "/reports/?q=router"])
def test_lists_take_a_fixed_number_of_queries_and_load_no_snapshot(client_of, engineer, reviewer, device, path):
    client, counts = client_of(reviewer), []
    for _ in range(3):
        steps.submit(engineer, steps.create(engineer, device))
        steps.approve(reviewer, steps.submit(engineer, steps.create(engineer, device)))
        with CaptureQueriesContext(connection) as queries:
            client.get(path)
        counts.append(len(queries))
    assert len(set(counts)) == 1
    assert not re.search(r'"(pdf|evaluation|result|overview)"', " ".join(query["sql"] for query in queries))


def test_verify_tells_current_superseded_withdrawn_and_unknown(client_of, engineer, reviewer, viewer, issued):
    def outcome(content):
        response = client_of(viewer).post("/verify/", {"file": SimpleUploadedFile("a.pdf", content)})
        return re.search(r'id="outcome".*?<h2>(\w+)', response.text, re.DOTALL)[1]

    first = files.of_revision(issued, "pdf")
    in_review = steps.submit(engineer, steps.revise(engineer, issued))
    assert outcome(first) == "Current"
    assert {outcome(other) for other in (first + b"\n", b"", files.of_revision(in_review, "pdf"))} == {"Unknown"}
    second = steps.withdraw(reviewer, steps.approve(reviewer, in_review))
    assert (outcome(first), outcome(files.of_revision(second, "pdf"))) == ("Superseded", "Withdrawn")


def test_renaming_people_changes_no_name_in_the_record_of_an_issued_report(client_of, viewer, issued):
    User.objects.exclude(pk=viewer.pk).update(full_name="Renamed")
    record = client_of(viewer).get(f"/reports/{issued.report_id}/").text
    verified = client_of(viewer).post("/verify/", {"file": SimpleUploadedFile("a.pdf", bytes(issued.issue.pdf))}).text
    assert "Test Engineer" in record and "Test Reviewer" in record and "approved by Test Reviewer" in verified
    assert "Renamed" not in record + verified


@pytest.mark.parametrize("leaving", [{"is_active": False}, {"is_engineer": False}])
def test_a_report_returned_to_someone_who_has_left_is_in_every_engineers_queue(
    client_of, engineer, reviewer, in_review, leaving
):
    colleague = client_of(cast.person("colleague", "engineer"))
    steps.send_back(reviewer, in_review)
    assert in_review.report.number not in colleague.get("/").text
    User.objects.filter(pk=engineer.pk).update(**leaving)
    assert in_review.report.number in colleague.get("/").text


def test_a_limit_that_comes_from_a_field_says_so(client_of, engineer):
    # 1999/519/EC gives 10 W/m² and 0.16 A/m above 2 GHz. The second is stricter: 377 · 0.16² is 9.6512 W/m².
    draft = steps.create(engineer, cast.device_of(engineer, cast.router(regimes=["fcc", "eu"])))
    page = client_of(engineer).get(reverse("report", args=[draft.report_id])).text
    assert page.count("9.6512") == page.count("converted from the magnetic field limit of 0.16 A/m") == 2


def test_a_failing_report_is_said_to_be_issuable_only_if_it_can_be_submitted(client_of, engineer, device):
    steps.set_channel_6(engineer, device, [40, 40])
    address = url("report", steps.create(engineer, device))
    assert "The report can be issued, and will say that it fails." in client_of(engineer).get(address).text
    steps.edit(engineer, device, lambda data: data["radios"][0]["modes"].append({"name": "Unfinished"}))
    page = client_of(engineer).get(address).text
    assert "This cannot be submitted yet." in page and "The report will say that it fails." in page


def test_history_and_the_comparison_name_a_layout_and_never_give_its_id(client_of, engineer, reviewer, in_review):
    draft = steps.configure(engineer, steps.send_back(reviewer, in_review), layout="bureau-veritas")
    names = [LAYOUTS[layout].name for layout in ("sporton", "bureau-veritas")]
    client = client_of(engineer)
    changes = Change.objects.filter(label="Layout").order_by("pk")
    assert [(change.shown_old, change.shown_new) for change in changes] == [("", names[0]), tuple(names)]
    assert "sporton" not in client.get(f"/reports/{draft.report_id}/history/").text
    (comparison,) = client.get(f"/reports/{draft.report_id}/").context["overview"]["comparisons"]
    assert ("Report", "Layout", *names) in comparison["settings"]


def test_each_figure_of_the_verdict_stands_under_its_own_label(client_of, engineer, draft):
    page = lxml.html.fromstring(client_of(engineer).get(f"/reports/{draft.report_id}/").text)
    labelled = {label.text: label.getnext().text for label in page.xpath("//*[@id='verdict']//dt")}
    assert labelled["Standard"] == "FCC" and "General population" not in labelled
    assert "Environment: General population" in page.text_content()
