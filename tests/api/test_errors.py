import pytest
from django.db import OperationalError

from labmpe.devices import services
from labmpe.lab.api import Error
from labmpe.lab.models import Token, User
from tests import cast
from tests.installation import Installation
from tests.visitor import Visitor


def refusal(response):
    return response.status_code, Error.model_validate(response.json()).detail


@pytest.mark.parametrize("header", ["", "Bearer", "Bearer ", "Bearer labmpe_0000", "Bearer é", "Basic YTpi"])
def test_a_request_without_a_current_token_gets_401(db, client, header):
    response = client.get("/api/v1/devices/1", headers={"Authorization": header})
    assert (refusal(response)[0], response["WWW-Authenticate"]) == (401, "Bearer")


def test_a_session_does_not_open_the_api_nor_a_token_the_pages(api, client_of, engineer, device):
    assert client_of(engineer).get(f"/api/v1/devices/{device.pk}").status_code == 401
    assert api.get("/devices/").status_code == 302


def test_a_token_follows_its_owners_roles_and_ends_when_revoked(api, device):
    path = f"/api/v1/devices/{device.pk}"
    assert api.get(path).status_code == 200
    User.objects.update(is_engineer=False, is_viewer=True)
    assert api.get(path).status_code == 403
    Token.objects.all().delete()
    assert api.get(path).status_code == 401


@pytest.mark.parametrize(
    "route", ["", "nothing", "devices/999", "devices/abc", "devices/1/", f"devices/{10**30}/result"]
)
def test_whatever_is_not_there_is_a_json_404(api, route):
    assert refusal(api.get(f"/api/v1/{route}"))[0] == 404


def test_a_wrong_method_is_told_the_right_ones(api):
    response = api.delete("/api/v1/devices/1")
    assert (refusal(response)[0], set(response["Allow"].split(", "))) == (405, {"GET", "PUT"})


@pytest.mark.parametrize(
    ("body", "place"),
    [
        (b"", ""),
        (b"{", "line 1, column 2"),
        (b"[1]", ""),
        (b'{"reason": "\xe9"}', ""),
        (b"[" * 100_000, ""),
        (b"{}", "reason"),
        (b'{"reason": 5}', "reason"),
        (b'{"reason": "a", "reason": "b"}', "reason"),
        (b'{"reason": "a\\u0000"}', "reason"),
        (b'{"reason": "a\\ud800"}', "reason"),
        (b'{"reason": "a", "raeson": "b"}', "raeson"),
    ],
    ids=lambda value: repr(value)[:40],
)
def test_a_bad_small_body_is_refused_with_its_place(api, body, place):
    response = api.post("/api/v1/reports/1/revise", body, content_type="application/json")
    assert (response.status_code, [problem["path"] for problem in response.json()["problems"]]) == (422, [place])


@pytest.mark.parametrize(("body", "place"), [({"device": True}, "device"), ({"device": 1, "figure": "no"}, "figure")])
def test_true_and_false_stand_for_nothing_else(api, body, place):
    response = api.post("/api/v1/reports", body, content_type="application/json")
    assert [problem["path"] for problem in response.json()["problems"]] == [place]


@pytest.mark.processes
def test_a_client_that_sends_everything_before_it_listens_still_hears_the_refusal(tmp_path):
    with Installation(tmp_path) as lab:
        lab.run("adduser", "first", "--role", "engineer", "--password-stdin", stdin=cast.PASSWORD)
        server = lab.serve()
        for token, status in ((lab.run("token", "first").stdout.strip(), 413), ("revoked", 401)):
            Visitor(server, token=token).request("POST", "/api/v1/evaluate", b" " * 20_000_000).expect(status)


@pytest.mark.parametrize(("fault", "status"), [(RuntimeError, 500), (OperationalError, 503)])
def test_a_fault_of_the_server_is_json_and_gives_nothing_away(api, monkeypatch, fault, status):
    def broken(device_id):
        raise fault("inner workings")

    monkeypatch.setattr(services, "read", broken)
    api.raise_request_exception = False
    answered, detail = refusal(api.get("/api/v1/devices/1"))
    assert answered == status and "inner workings" not in detail
