import pytest
from django.test import Client

from tests import cast
from tests.devices.reuse.hosts import module_of


@pytest.fixture
def engineer(db):
    return cast.person("engineer", "engineer")


@pytest.fixture
def colleague(db):
    return cast.person("colleague", "engineer")


@pytest.fixture
def reviewer(db):
    return cast.person("reviewer", "reviewer")


@pytest.fixture
def viewer(db):
    return cast.person("viewer", "viewer")


@pytest.fixture
def administrator(db):
    return cast.person("administrator", "admin")


@pytest.fixture
def device(engineer):
    return cast.device_of(engineer)


@pytest.fixture
def module(engineer):
    """A certified module, whose radios a host can copy."""
    return module_of(engineer)


@pytest.fixture
def client_of():
    def signed_in(user):
        client = Client()
        client.force_login(user, backend="django.contrib.auth.backends.ModelBackend")
        return client

    return signed_in
