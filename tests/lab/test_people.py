from functools import partial

import pytest
from django.core.exceptions import PermissionDenied

from labmpe.lab import history, people, tokens
from labmpe.lab.errors import Stale, WrongState
from labmpe.lab.models import Role, User
from tests import cast
from tests.racing import at_once


def last_action(person):
    action = history.actions_on(person).first()
    return action.actor_name, action.summary, [(c.label, c.old, c.new) for c in action.changes.order_by("id")]


def set_roles(actor, person, *roles):
    return people.update(actor=actor, person_id=person.pk, state=people.state_of(person), roles=roles, details={})


def test_a_new_person_has_no_password_but_a_link(admin_client, client):
    form = {"username": "new", "full_name": "Test New", "roles": ["reviewer", "engineer"]}
    page = admin_client.post("/people/new/", form, follow=True)
    person = User.objects.get(username="new")
    assert not person.has_usable_password()
    assert client.get(page.context["link"]).context["person"] == person
    assert last_action(person) == (
        "Test Administrator",
        "Added Test New",
        [("User name", None, "new"), ("Full name", None, "Test New"), ("Roles", None, "Engineer, Reviewer")],
    )


def test_nobody_is_shown_a_link_to_an_account_that_has_a_password(admin_client, reviewer):
    assert "/password/" not in admin_client.get(f"/people/{reviewer.pk}/").text


def test_the_link_has_the_address_that_the_lab_uses(admin_client, settings):
    settings.SITE_URL = "https://mpe.lab.example"
    page = admin_client.post("/people/new/", {"username": "new", "roles": ["viewer"]}, follow=True)
    assert page.context["link"].startswith("https://mpe.lab.example/password/")


@pytest.mark.parametrize(
    ("field", "value", "reason"),
    [
        ("username", "ADMINISTRATOR", "“administrator” is taken"),
        ("username", "two words", "no spaces"),
        ("roles", [], "at least one role"),
        ("roles", ["owner"], "valid choice"),
        ("email", "nowhere", "valid email"),
        ("full_name", "Two\nlines", "one line"),
        ("title", "Bell\x07", "control character"),
    ],
)
def test_a_bad_value_is_refused_beside_its_field(admin_client, field, value, reason):
    page = admin_client.post("/people/new/", {"username": "new", "roles": ["viewer"], field: value})
    assert reason in page.context["form"].errors[field][0]
    assert User.objects.count() == 1


def test_roles_and_title_change_at_once_and_are_recorded(admin_client, client_of, engineer):
    theirs = client_of(engineer)
    form = {"state": people.state_of(engineer), "full_name": "Test Engineer", "title": "Auditor", "roles": ["viewer"]}
    assert admin_client.post(f"/people/{engineer.pk}/", form).status_code == 302
    assert theirs.get("/devices/").status_code == 403
    assert last_action(engineer)[2] == [("Title", None, "Auditor"), ("Roles", "Engineer", "Viewer")]


def test_a_forgotten_tab_cannot_give_a_role_back(administrator, reviewer):
    state = people.state_of(reviewer)
    set_roles(administrator, reviewer, Role.VIEWER)
    with pytest.raises(Stale):
        people.update(actor=administrator, person_id=reviewer.pk, state=state, roles=[Role.REVIEWER], details={})
    assert User.objects.get(pk=reviewer.pk).roles == [Role.VIEWER]


def test_deactivating_ends_sessions_and_tokens_for_good(admin_client, client_of, sign_in, engineer):
    session, secret = client_of(engineer), tokens.issue(actor=engineer, owner=engineer, name="Bench")
    admin_client.post(f"/people/{engineer.pk}/deactivate/")
    assert sign_in("engineer").status_code == 200
    assert last_action(engineer)[1] == "Deactivated Test Engineer"
    admin_client.post(f"/people/{engineer.pk}/reactivate/")
    assert session.get("/account/").status_code == 302
    assert tokens.owner_of(secret) is None
    assert sign_in("engineer").status_code == 302


def test_a_reset_ends_the_password_and_the_sessions(admin_client, client_of, sign_in, engineer):
    session = client_of(engineer)
    assert admin_client.post(f"/people/{engineer.pk}/reset/", follow=True).context["link"]
    assert (session.get("/account/").status_code, sign_in("engineer").status_code) == (302, 200)
    assert last_action(engineer)[:2] == ("Test Administrator", "Reset the password")


def test_an_administrator_sees_a_lock_and_lifts_it(admin_client, sign_in, engineer):
    for _ in range(5):
        sign_in("engineer", "wrong")
    assert admin_client.get("/people/").text.count("Locked out") == 1
    admin_client.post(f"/people/{engineer.pk}/unlock/")
    assert sign_in("engineer").status_code == 302
    assert last_action(engineer)[1] == "Unlocked the account"


@pytest.mark.parametrize("other", ["none", "deactivated", "without a password"])
def test_the_last_administrator_who_can_sign_in_stays(administrator, other):
    if other == "deactivated":
        people.set_active(actor=administrator, person_id=cast.person("second", "admin").pk, active=False)
    elif other == "without a password":
        people.add(actor=administrator, username="second", roles=[Role.ADMIN], details={}, password=None)
    with pytest.raises(WrongState, match="only administrator"):
        set_roles(administrator, administrator, Role.ENGINEER)
    with pytest.raises(WrongState, match="only administrator"):
        people.set_active(actor=administrator, person_id=administrator.pk, active=False)
    with pytest.raises(WrongState, match="your own password"):
        people.reset_password(actor=administrator, person_id=administrator.pk)


def test_an_administrator_can_step_down_for_another(administrator):
    cast.person("second", "admin")
    assert set_roles(administrator, administrator, Role.ENGINEER).roles == [Role.ENGINEER]


def test_two_administrators_cannot_remove_each_other(transactional_db):
    first, second = cast.person("first", "admin"), cast.person("second", "admin")
    deactivate = partial(people.set_active, active=False)
    outcomes = at_once(
        lambda: deactivate(actor=first, person_id=second.pk), lambda: deactivate(actor=second, person_id=first.pk)
    )
    assert {type(outcome) for outcome in outcomes} == {type(None), PermissionDenied}
    assert User.objects.filter(is_active=True).count() == 1


def test_of_two_uses_of_one_link_only_the_first_counts(engineer):
    same = User.objects.get(pk=engineer.pk)
    people.choose_password(person=engineer, password="the first choice")
    with pytest.raises(Stale):
        people.choose_password(person=same, password="the second choice")
    assert User.objects.get(pk=engineer.pk).check_password("the first choice")


def test_the_services_refuse_anyone_but_an_administrator(engineer, reviewer):
    calls = [
        partial(people.add, username="new", roles=[Role.ADMIN], details={}, password=None),
        partial(people.update, person_id=engineer.pk, state="0", roles=[Role.ADMIN], details={}),
        partial(people.set_active, person_id=reviewer.pk, active=False),
        partial(people.reset_password, person_id=reviewer.pk),
        partial(people.unlock, person_id=reviewer.pk),
    ]
    for call in calls:
        with pytest.raises(PermissionDenied):
            call(actor=engineer)
