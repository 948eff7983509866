import pytest

from tests import cast


@pytest.fixture
def api(engineer):
    return cast.api_client(engineer)
