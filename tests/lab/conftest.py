import pytest

from tests import cast


@pytest.fixture
def sign_in(client):
    """Posts the sign-in form."""

    def post(username, password=cast.PASSWORD, *, next="", **headers):
        return client.post("/sign-in/", {"username": username, "password": password, "next": next}, headers=headers)

    return post


@pytest.fixture
def admin_client(client_of, administrator):
    return client_of(administrator)
