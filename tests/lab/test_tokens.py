from hashlib import sha256

from django.contrib.sessions.models import Session
from django.utils import timezone

from labmpe.lab import history, tokens
from labmpe.lab.models import Action, Token, User


def test_a_token_is_shown_once_and_stored_as_its_digest(client_of, engineer):
    client = client_of(engineer)
    page = client.post("/account/tokens/", {"name": "Bench"})
    secret = page.context["secret"]
    assert secret in page.text and "no-store" in page["Cache-Control"]
    assert tokens.owner_of(secret) == engineer
    assert Token.objects.get().digest == sha256(secret.encode()).hexdigest()
    kept = [*Token.objects.values(), *Action.objects.values(), Session.objects.get().get_decoded()]
    assert secret not in str(kept) + client.get("/account/").text


def test_reloading_that_page_makes_no_second_token(client_of, engineer):
    client = client_of(engineer)
    client.post("/account/tokens/", {"name": "Bench"})
    assert "You have a token of that name" in client.post("/account/tokens/", {"name": "Bench"}).text
    assert Token.objects.count() == 1


def test_its_owner_or_an_administrator_revokes_a_token(client_of, engineer, colleague, administrator):
    for revoker in (engineer, administrator):
        secret = tokens.issue(actor=engineer, owner=engineer, name="Bench")
        path = f"/tokens/{Token.objects.get().pk}/revoke/"
        assert client_of(colleague).post(path).status_code == 403
        assert tokens.owner_of(secret) == engineer
        assert client_of(revoker).post(path).status_code == 302
        assert tokens.owner_of(secret) is None
        action = history.actions_on(engineer).first()
        assert (action.actor, action.summary) == (revoker, f"Revoked the API token “Bench” (…{secret[-4:]})")


def test_a_token_is_dead_while_its_owner_is_deactivated(engineer):
    secret = tokens.issue(actor=engineer, owner=engineer, name="Bench")
    User.objects.update(is_active=False)
    assert tokens.owner_of(secret) is None


def test_use_is_noted_with_one_write_a_day(engineer, django_assert_num_queries):
    secret = tokens.issue(actor=engineer, owner=engineer, name="Bench")
    tokens.owner_of(secret)
    assert Token.objects.get().last_used_on == timezone.localdate()
    with django_assert_num_queries(1):
        tokens.owner_of(secret)
