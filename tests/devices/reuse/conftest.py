import pytest


@pytest.fixture
def client(client_of, engineer):
    return client_of(engineer)
