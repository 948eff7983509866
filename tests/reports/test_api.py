from hashlib import sha256

import pytest

from reports import documents
from tests import cast
from tests.reports import steps

pytestmark = pytest.mark.usefixtures("quick_pdfs")


def api(user, method, path, body=None):
    return getattr(cast.api_client(user), method)(f"/api/v1{path}", body, content_type="application/json")


def standing(response):
    return response.json()["revision"], response.json()["state"]


def test_a_report_goes_through_every_state(engineer, reviewer, viewer, device):
    created = api(engineer, "post", "/reports", {"device": device.pk, "layout": "worked"})
    assert created.status_code == 201 and standing(created) == (1, "draft")
    assert created.json()["submission"] is created.json()["sha256"] is None
    path, reason = f"/reports/{created.json()['id']}", {"reason": "Check the gain."}

    first = api(engineer, "post", f"{path}/submit", {"notes": {}}).json()["submission"]
    assert api(viewer, "get", path).status_code == api(viewer, "get", f"{path}/pdf").status_code == 404
    assert standing(api(reviewer, "post", f"{path}/return", reason)) == (1, "draft")
    assert api(reviewer, "post", f"{path}/approve", {"password": cast.PASSWORD, "submission": None}).status_code == 409
    second = api(engineer, "post", f"{path}/submit", "").json()["submission"]
    assert api(reviewer, "post", f"{path}/approve", {"password": cast.PASSWORD, "submission": first}).status_code == 409
    assert api(reviewer, "post", f"{path}/approve", {"password": "wrong", "submission": second}).status_code == 403
    issued = api(reviewer, "post", f"{path}/approve", {"password": cast.PASSWORD, "submission": second})
    assert standing(issued) == (1, "approved")

    assert standing(api(engineer, "post", f"{path}/revise", reason)) == (2, "draft")
    assert standing(api(viewer, "get", path)) == (1, "approved")
    for person, query in ((viewer, ""), (engineer, "?revision=1")):
        assert sha256(api(person, "get", f"{path}/pdf{query}").content).hexdigest() == issued.json()["sha256"]
    assert b'"approver":null' in api(engineer, "get", f"{path}/pdf").content
    api(engineer, "post", f"{path}/submit", {})
    assert standing(api(engineer, "post", f"{path}/recall")) == (2, "draft")
    assert api(engineer, "post", f"{path}/discard").status_code == 204
    assert standing(api(reviewer, "post", f"{path}/withdraw", reason)) == (1, "withdrawn")
    assert [report["state"] for report in api(viewer, "get", "/reports?q=tr-1").json()] == ["withdrawn"]


@pytest.mark.parametrize(
    ("body", "place"),
    [
        ({"device": 10**30}, "device"),
        ({"layout": "plain"}, "layout"),
        ({"regimes": ["eu"]}, "regimes"),
        ({"tested_from": "2024-03-02", "tested_to": "2024-03-01"}, "tested_to"),
        ({"received_on": "yesterday"}, "received_on"),
        ({"colour": "red"}, "colour"),
    ],
)
def test_a_bad_report_is_refused_by_name(engineer, device, body, place):
    response = api(engineer, "post", "/reports", {"device": device.pk} | body)
    assert (response.status_code, [problem["path"] for problem in response.json()["problems"]]) == (422, [place])


def test_the_refusal_of_a_submission_names_the_warnings_to_answer(engineer, device, draft):
    steps.edit(engineer, device, lambda data: steps.wlan(data)["measurements"][0].update(mhz=2417))
    path = f"/reports/{draft.report_id}"
    [finding] = api(engineer, "get", f"{path}/result").json()["findings"]
    refusal = api(engineer, "post", f"{path}/submit", {})
    assert (refusal.status_code, refusal.json()["problems"][0]["path"]) == (422, f"notes.{finding['id']}")
    assert api(engineer, "post", f"{path}/submit", {"notes": {finding["id"]: "An offset plan."}}).status_code == 200


def test_a_submission_can_be_tied_to_the_result_that_was_read_which_then_stays(engineer, device, draft):
    path = f"/reports/{draft.report_id}"
    stale = api(engineer, "get", f"{path}/result")
    steps.set_channel_6(engineer, device, [21, 21])
    fresh = api(engineer, "get", f"{path}/result")
    assert api(engineer, "post", f"{path}/submit", {"seen": stale["ETag"]}).status_code == 412
    assert api(engineer, "post", f"{path}/submit", {"seen": fresh["ETag"]}).status_code == 200
    steps.set_channel_6(engineer, device, [22, 22])
    assert api(engineer, "get", f"{path}/result").json() == fresh.json()


def test_a_patch_changes_only_what_it_names_and_only_in_a_draft(engineer, device):
    draft = steps.create(engineer, device, layout="worked")
    changed = api(engineer, "patch", f"/reports/{draft.report_id}", {"number": "R1"}).json()
    assert (changed["number"], changed["layout"]) == ("R1", "worked")
    steps.submit(engineer, draft)
    assert api(engineer, "patch", f"/reports/{draft.report_id}", {"number": "R2"}).status_code == 409


@pytest.mark.parametrize("tail", ["/pdf?revision=0", "/pdf?revision=2", f"/pdf?revision={10**30}", "0" * 30])
def test_what_does_not_exist_is_not_found(engineer, issued, tail):
    assert api(engineer, "get", f"/reports/{issued.report_id}{tail}").status_code == 404


def test_a_failed_render_is_a_503_and_approves_nothing(monkeypatch, reviewer, in_review):
    def fail(*_):
        raise documents.RenderError("The renderer stopped.")

    monkeypatch.setattr(documents, "render_in_child", fail)
    path, body = f"/reports/{in_review.report_id}", {"password": cast.PASSWORD, "submission": in_review.submission}
    assert api(reviewer, "post", f"{path}/approve", body).status_code == 503
    assert standing(api(reviewer, "get", path)) == (1, "in-review")


@pytest.mark.parametrize(
    ("body", "detail"),
    [
        ("", "This route needs a body: one JSON object. /api/v1/docs gives its keys."),
        ({"device": 1.5}, "device: must be a whole number"),
        ({"layout": 7}, "layout: must be text"),
        ({"regimes": "fcc"}, "regimes: must be a list"),
        ({"tested_to": "9 March"}, "tested_to: must be a date, such as 2026-03-09"),
        ({"number": "7" * 300}, "number: This must be at most 60 characters long."),
    ],
)
def test_a_mistaken_body_is_refused_in_the_terms_of_json(engineer, device, body, detail):
    body = body and {"device": device.pk} | body
    response = cast.api_client(engineer).post("/api/v1/reports", body, content_type="application/json")
    assert (response.status_code, response.json()["detail"]) == (422, detail)


def test_a_missing_revision_is_not_called_a_missing_route(engineer, draft):
    response = cast.api_client(engineer).get(f"/api/v1/reports/{draft.report_id}/pdf?revision=2")
    assert response.status_code == 404 and "no such device, report or revision" in response.json()["detail"]
