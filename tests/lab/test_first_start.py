from functools import partial

import pytest
from django.test import Client

from labmpe.devices.models import Device
from labmpe.lab import history, people
from labmpe.lab.first_start import first_start_path
from labmpe.lab.models import FirstStartKey, LabProfile, Role, User
from tests import cast
from tests.racing import at_once

pytestmark = pytest.mark.django_db

FORM = {"lab_name": "Test Lab", "username": "first", "password": cast.PASSWORD, "password_again": cast.PASSWORD}


def test_the_link_creates_and_signs_in_an_administrator_with_every_role(client):
    page = client.post(first_start_path(), FORM | {"examples": "on"}, follow=True)
    assert page.context["user"].roles == list(Role)
    assert history.actions_on(page.context["user"]).get().actor_name == "first"
    assert LabProfile.current().name == "Test Lab"
    assert [device.model for device in page.context["page"]] == [f"Example {letter}" for letter in "ABCDE"]


def test_the_examples_can_be_declined(client):
    assert client.post(first_start_path(), FORM).status_code == 302
    assert not Device.objects.exists()


def test_every_start_prints_a_working_link_until_one_is_used(client):
    paths = [first_start_path(), first_start_path()]
    assert [client.get(path).status_code for path in paths] == [200, 200]
    client.post(paths[0], FORM)
    assert [client.post(path, FORM | {"username": "second"}).status_code for path in paths] == [404, 404]
    assert first_start_path() is None


def test_only_the_digest_is_stored_and_it_is_no_key(client):
    path, digest = first_start_path(), FirstStartKey.objects.get().digest
    assert digest not in path
    assert client.post(f"/first-start/{digest}/", FORM).status_code == 404
    assert not User.objects.exists()


def test_a_refused_form_leaves_the_link_working(client):
    path = first_start_path()
    assert "too short" in client.post(path, FORM | {"password": "x7!k", "password_again": "x7!k"}).text
    assert not User.objects.exists()
    assert client.post(path, FORM).status_code == 302


def test_the_link_cannot_take_over_someone_who_exists(client, engineer):
    assert "is taken" in client.post(first_start_path(), FORM | {"username": "engineer"}).text
    assert User.objects.get().roles == [Role.ENGINEER]


def test_an_old_link_stays_dead_if_the_lab_loses_its_administrator(client):
    old = first_start_path()
    people.add(actor=None, username="first", roles=[Role.ADMIN], details={}, password=cast.PASSWORD)
    User.objects.update(is_active=False)
    assert (client.get(old).status_code, client.get(first_start_path()).status_code) == (404, 200)


def test_of_several_who_use_links_at_once_one_becomes_administrator(transactional_db):
    paths = [first_start_path(), first_start_path()] * 2
    posts = [partial(Client().post, path, FORM | {"username": f"racer{n}"}) for n, path in enumerate(paths)]
    assert [response.status_code for response in at_once(*posts)].count(302) == 1
    assert User.objects.count() == 1


def test_the_sign_in_page_points_to_the_link_until_then(client):
    assert "no administrator yet" in client.get("/sign-in/").text
    cast.person("first", "admin")
    assert "no administrator yet" not in client.get("/sign-in/").text
