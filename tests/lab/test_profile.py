from io import BytesIO

import pytest
from django.core.exceptions import PermissionDenied
from django.core.files.uploadedfile import SimpleUploadedFile
from PIL import Image

from labmpe.lab import history, profile
from labmpe.lab.models import LabProfile
from reports.documents import Lab


@pytest.fixture
def save(admin_client):
    def post(**values):
        form = {"version": LabProfile.current().version, "paper": "A4", "number_pattern": "RF-{year}-{n:4}"}
        return admin_client.post("/lab/", form | values)

    return post


def jpeg():
    file = BytesIO()
    Image.new("RGB", (60, 20), "navy").save(file, "JPEG")
    return SimpleUploadedFile("logo.jpg", file.getvalue())


def recorded():
    actions = history.actions_on(LabProfile.current())
    return [[(change.label, change.old, change.new) for change in a.changes.order_by("id")] for a in actions]


def test_reading_the_profile_writes_nothing_and_keeps_four_eyes_on(db):
    assert not LabProfile.current().authors_may_approve
    assert not LabProfile.objects.exists()


def test_what_is_saved_is_what_a_report_takes(save):
    save(name="Test Lab", address="1 Test Road\r\nTesttown", paper="Letter", disclaimer="Ours.", new_logo=jpeg())
    lab = Lab(**LabProfile.current().letterhead())
    assert (lab.name, lab.address, lab.paper, lab.disclaimer) == (
        "Test Lab",
        "1 Test Road\nTesttown",
        "Letter",
        "Ours.",
    )
    assert Image.open(BytesIO(lab.logo), formats=["PNG"]).size == (60, 20)


def test_each_change_is_recorded_and_a_save_without_one_is_not(save):
    save(name="Test Lab")
    save(name="Test Lab")
    save(name="Test Lab Ltd", authors_may_approve="on")
    assert recorded() == [
        [("Lab name", "Test Lab", "Test Lab Ltd"), ("Approval of a reviewer’s own values", "No", "Yes")],
        [("Lab name", None, "Test Lab")],
    ]


def test_the_logo_stays_until_it_is_removed(save):
    save(new_logo=jpeg())
    save(name="Test Lab")
    assert LabProfile.current().letterhead()["logo"].startswith(b"\x89PNG")
    save(name="Test Lab", remove_logo="on")
    assert LabProfile.current().letterhead()["logo"] is None
    ((label, old, new),) = recorded()[0]
    assert (label, old[:6], new) == ("Logo", "PNG of", None)


@pytest.mark.parametrize(
    ("field", "value"),
    [
        ("number_pattern", "RF-{year}"),
        ("paper", "A3"),
        ("address", "x" * 401),
        ("new_logo", SimpleUploadedFile("logo.png", b"not an image")),
    ],
)
def test_one_bad_value_saves_nothing_and_keeps_what_was_typed(save, field, value):
    page = save(name="Test Lab", **{field: value})
    assert list(page.context["form"].errors) == [field]
    assert 'value="Test Lab"' in page.text
    assert LabProfile.current().name == ""


def test_a_forgotten_tab_cannot_switch_four_eyes_off_again(save):
    save(authors_may_approve="on")
    save()
    assert "changed since you opened this page" in save(version=1, authors_may_approve="on").text
    assert not LabProfile.current().authors_may_approve


def test_only_an_administrator_changes_the_profile(reviewer):
    with pytest.raises(PermissionDenied):
        profile.update(actor=reviewer, version=0, values={"authors_may_approve": True})
