import json
import math
from functools import partial

import pytest

from labmpe.devices import services
from labmpe.devices.models import Device
from labmpe.lab import history
from tests import cast
from tests.racing import at_once

FILE = """{
  "format": "labmpe/1",
  "device": {"name": "测试 beacon"},
  "antennas": [{"name": "A", "gains": [{"dbi": 3.00}]}],
  "radios": [{"name": "WLAN", "modes": [
    {"name": "802.11b", "antennas": ["A"], "measurements": [{"mhz": 2437, "chains_dbm": [27.00]}]}]}]
}"""
# 27 dBm into 3 dBi is 1000 mW, here spread over a sphere of 20 cm, against 1 mW/cm².
RATIO = 1000 / (4 * math.pi * 20**2)


def post(api, route, body=FILE, content_type="application/json"):
    return api.post(f"/api/v1/{route}", body, content_type=content_type)


def put(api, path, body, etag):
    return api.put(path, body, content_type="application/json", headers={"If-Match": etag})


@pytest.fixture
def path(api):
    return f"/api/v1/devices/{post(api, 'devices').json()['id']}"


@pytest.mark.parametrize("content_type", ["application/json", "application/x-www-form-urlencoded"])
def test_evaluating_gives_the_result_and_stores_nothing(api, content_type):
    result = post(api, "evaluate", content_type=content_type).json()
    assert (result["format"], result["verdict"]) == ("labmpe-result/1", "pass")
    assert result["regimes"][0]["ratio"] == pytest.approx(RATIO, rel=1e-12)
    assert not Device.objects.exists()


def test_a_failing_device_is_an_answer_and_not_an_error(api):
    response = post(api, "evaluate", FILE.replace("27.00", "37"))
    assert (response.status_code, response.json()["verdict"]) == (200, "fail")


def test_a_stored_device_comes_back_with_its_digits_and_its_result(api):
    created = post(api, "devices")
    assert (created.status_code, created["Location"]) == (201, f"/api/v1/devices/{created.json()['id']}")
    read = api.get(created["Location"])
    assert read["ETag"] == created["ETag"]
    assert '"chains_dbm": [27.00]' in read.text and read.json()["device"]["name"] == "测试 beacon"
    assert api.get(created["Location"] + "/result").json()["regimes"][0]["ratio"] == pytest.approx(RATIO)


@pytest.mark.parametrize(
    ("old", "new", "place"),
    [
        ("27.00", '"27"', "radios[0].modes[0].measurements[0].chains_dbm[0]"),
        ("27.00", "NaN", "radios[0].modes[0].measurements[0].chains_dbm[0]"),
        ('"dbi": 3.00', '"dbi": 3, "dbi": 4', "antennas[0].gains[0].dbi"),
        ('"mhz"', '"MHz"', "radios[0].modes[0].measurements[0].MHz"),
        ("labmpe/1", "labmpe/2", "format"),
        (FILE, "{", "line 1, column 2"),
        (FILE, "[]", ""),
    ],
    ids=["text", "NaN", "doubled key", "unknown key", "newer format", "cut short", "a list"],
)
def test_a_bad_file_is_refused_on_every_route_with_its_path(api, path, old, new, place):
    before, bad = api.get(path), FILE.replace(old, new)
    for response in (post(api, "evaluate", bad), post(api, "devices", bad), put(api, path, bad, before["ETag"])):
        assert response.status_code == 422
        assert [problem["path"] for problem in response.json()["problems"]] == [place]
    assert (Device.objects.count(), api.get(path).text) == (1, before.text)


def test_replacing_is_one_history_entry_and_gives_the_next_etag(api, path, engineer):
    read = api.get(path)
    replaced = put(api, path, read.text.replace("27.00", "26.50"), read["ETag"])
    assert replaced.status_code == 200 and "[26.50]" in replaced.text
    assert read["ETag"] != replaced["ETag"] == api.get(path)["ETag"]
    action = history.actions_on(Device.objects.get()).first()
    assert (action.actor, [(change.old, change.new) for change in action.changes.all()]) == (
        engineer,
        [("27.00", "26.50")],
    )


def test_putting_back_what_was_read_changes_nothing(api, path):
    read = api.get(path)
    assert put(api, path, read.text, read["ETag"])["ETag"] == read["ETag"]


def test_a_missing_stale_or_foreign_etag_saves_nothing(api, path):
    old = api.get(path)["ETag"]
    foreign = post(api, "devices")["ETag"]
    assert put(api, path, FILE.replace("27.00", "1"), foreign).status_code == 412
    put(api, path, FILE.replace("27.00", "26"), old)
    assert api.put(path, FILE, content_type="application/json").status_code == 428
    assert [put(api, path, FILE, etag).status_code for etag in ("*", old, "nonsense")] == [428, 412, 412]
    assert "[26]" in api.get(path).text


@pytest.mark.parametrize("form", ["W/{}", '"other", {}'])
def test_an_etag_is_recognised_after_a_proxy_or_in_a_list(api, path, form):
    assert put(api, path, FILE, form.format(api.get(path)["ETag"])).status_code == 200


def test_of_two_writers_with_one_etag_one_wins(transactional_db, api, path, colleague):
    etag, writers = api.get(path)["ETag"], {"21": api, "22": cast.api_client(colleague)}
    answers = at_once(*(partial(put, who, path, FILE.replace("27.00", dbm), etag) for dbm, who in writers.items()))
    outcome = {answer.status_code: dbm for answer, dbm in zip(answers, writers, strict=True)}
    assert outcome.keys() == {200, 412}
    assert f"[{outcome[200]}]" in api.get(path).text


def test_an_archived_device_is_not_replaced(api, path, engineer):
    services.set_archived(actor=engineer, device_id=Device.objects.get().pk, archived=True)
    assert put(api, path, json.loads(FILE), api.get(path)["ETag"]).status_code == 409


@pytest.mark.parametrize(("size", "status"), [(10 * 1024 * 1024, 200), (10 * 1024 * 1024 + 1, 413)])
def test_ten_megabytes_is_the_most(api, size, status):
    assert post(api, "evaluate", FILE.encode().ljust(size)).status_code == status
