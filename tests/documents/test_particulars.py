import pytest
from pydantic import ValidationError

from reports.documents import Lab, Particulars
from tests.documents.samples import issued


def test_particulars_survive_json_with_their_logo():
    assert Particulars.model_validate_json(issued().model_dump_json()) == issued()


def test_control_characters_that_word_could_not_hold_become_spaces():
    particulars = Particulars(number="RF\x00-1\n2", remarks="One\r\nTwo\x1b.")
    assert (particulars.number, particulars.remarks) == ("RF -1 2", "One\nTwo .")


def test_a_logo_must_be_a_png():
    with pytest.raises(ValidationError, match="must be a PNG"):
        Lab(logo=b"<svg/>")
