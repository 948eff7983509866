import gc

import pytest
from django.test import Client

from tests import cast
from tests.devices.reuse.hosts import module_of


def pytest_configure():
    # At Python's threshold of 700, the cycle collector takes up to a third of the time of tests that read documents.
    gc.set_threshold(50_000)


def pytest_collection_finish():
    """The modules and the tests stay for the whole run, so the collector need not walk them."""
    gc.freeze()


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
