import logging

import pytest
from django.db import OperationalError, connection
from django.templatetags.static import static
from django.test import Client

from labmpe.devices import services

HTMX = {"HX-Request": "true"}


def failing_with(error):
    def fail(*arguments, **options):
        raise error

    return fail


def test_the_health_check_is_open(client, db):
    response = client.get("/healthz")
    assert (response.status_code, response.text) == (200, "ok\n")


def test_a_refusal_gives_its_reason_and_keeps_the_menu(client_of, viewer):
    response = client_of(viewer).get("/devices/new/")
    assert response.status_code == 403
    assert "This needs the engineer role" in response.text
    assert "Sign out" in response.text


def test_a_missing_page_says_where_to_look(client_of, engineer):
    response = client_of(engineer).get("/devices/987654/")
    assert response.status_code == 404
    assert "from the home page" in response.text


def test_htmx_gets_the_words_without_a_page(client_of, viewer):
    response = client_of(viewer).get("/devices/new/", headers=HTMX)
    assert response["Content-Type"].startswith("text/plain")
    assert response.text.startswith("You may not do that. This needs the engineer role")


def test_an_expired_form_says_to_reload(db):
    response = Client(enforce_csrf_checks=True).post("/sign-in/", {"username": "someone", "password": "anything"})
    assert response.status_code == 403
    assert "reload the page" in response.text


def test_an_unknown_host_name_is_refused_with_the_setting_that_allows_it(client):
    response = client.get("/sign-in/", headers={"Host": "other.example"})
    assert response.status_code == 400
    assert "LABMPE_ALLOWED_HOSTS" in response.text


def test_a_fault_is_logged_and_its_page_gives_nothing_away(client_of, engineer, device, monkeypatch, caplog):
    monkeypatch.setattr(services, "read", failing_with(ZeroDivisionError("an inner detail")))
    client = client_of(engineer)
    client.raise_request_exception = False
    response = client.get(f"/devices/{device.pk}/export/")
    assert response.status_code == 500
    assert "tell your administrator" in response.text
    assert "an inner detail" not in response.text
    assert "default-src 'self'" in response["Content-Security-Policy"]
    assert [str(line.exc_info[1]) for line in caplog.records if line.levelno == logging.ERROR] == ["an inner detail"]


@pytest.mark.parametrize(
    ("path", "kind"),
    [
        ("/devices/", "text/html"),
        ("/nowhere/", "text/html"),
        ("/healthz", "text/plain"),
        ("/api/v1/devices/1", "application/json"),
    ],
)
def test_everything_answers_503_while_the_database_is_away(client_of, engineer, path, kind):
    client = client_of(engineer)
    client.raise_request_exception = False
    with connection.execute_wrapper(failing_with(OperationalError("connection refused"))):
        response = client.get(path, headers={"Authorization": "Bearer any"})
    assert (response.status_code, response["Retry-After"]) == (503, "5")
    assert response["Content-Type"].startswith(kind)
    assert "The database is not available" in response.text


def test_a_form_past_the_limit_is_too_large(client, db, settings):
    settings.DATA_UPLOAD_MAX_MEMORY_SIZE = 1000
    assert client.post("/sign-in/", {"username": "x" * 1001}).status_code == 413


def test_static_files_are_kept_for_good_at_an_address_that_an_upgrade_changes(client):
    response = client.get(static("js/page.js"))
    assert "immutable" in response["Cache-Control"]
    assert b"export" in b"".join(response.streaming_content)
    assert client.get("/static/js/page.js").status_code == 404
