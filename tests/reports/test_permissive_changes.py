import io
from dataclasses import replace

import docx
import lxml.html
import openpyxl
import pytest
from django.core.exceptions import PermissionDenied
from django.core.files.uploadedfile import SimpleUploadedFile

from labmpe.devices import services as devices
from labmpe.devices.models import Device
from labmpe.exposure import BadInput
from labmpe.lab.errors import WrongState
from reports import documents, files, render_inputs, services
from reports.models import Report, Revision
from reports.options import Options
from tests import cast
from tests.documents.reading import tables_of, text_of
from tests.reports import steps
from tests.reports.close_devices import earbud
from tests.reports.test_api import api
from tests.reports.test_files import pages_of
from tests.reports.test_pages import hidden, numbers_on

pytestmark = pytest.mark.usefixtures("quick_pdfs")

DESCRIPTION = "=A new <b>dipole</b> {model} for port A."
FORM = {"layout": "sporton", "regimes": "fcc", "change_description": DESCRIPTION}


@pytest.fixture
def draft(engineer, device):
    return steps.create(engineer, device, number="R-1")


@pytest.fixture
def change(engineer, issued):
    revision = begin(engineer, issued)
    steps.edit(engineer, revision.report.device, new_antenna)
    return revision


@pytest.fixture
def manager(db):
    return cast.person("manager", "engineer", "reviewer", "admin")


def begin(actor, original, **options):
    options = Options(**{"number": "C-1", "change_description": DESCRIPTION} | options)
    return services.create_permissive_change(actor=actor, original_id=original.report_id, options=options)


def new_antenna(data):
    data["antennas"][0].update(gains=[{"dbi": 6}], type="Dipole")


def submit(actor, revision, **notes):
    return steps.submit(actor, revision, steps.answers_for(revision.report.device) | notes)


def printed(revision, format="html", **facts):
    render_input = render_inputs.of_revision(Revision.objects.get(pk=revision.pk))
    render_input.amend(**facts)
    content = documents.render(render_input.result, render_input.facts, format)
    return lxml.html.fromstring(content.decode()) if format == "html" else content


def entries_of(revision):
    change = render_inputs.of_revision(revision).facts.permissive_change
    return [(each.place, each.label, each.old, each.new) for each in change.entries]


def address(original):
    return f"/devices/{original.report.device_id}/reports/new/?original={original.report_id}"


@pytest.mark.parametrize("layout", documents.LAYOUTS)
def test_each_layout_names_the_original_and_prints_what_changed(change, layout):
    page = printed(change, layout=layout)
    text = text_of(page)
    assert (
        "R-1, Rev. 01 (this report is a permissive change)" in text
        and "in report R-1, Rev. 01, issued" in text
        and DESCRIPTION in text
    )
    (entries,) = tables_of(page, "Values that differ")
    assert sorted(row[-3:] for row in entries) == [["Gain at all frequencies (dBi)", "3", "6"], ["Type", "–", "Dipole"]]
    # 200 mW into 6 dBi and 3.2 mW into 3 dBi, over 5,027 cm², are 0.160 mW/cm².
    assert tables_of(page, "Results before") == [[["47 CFR 1.1310", "Pass, ratio 0.081", "Pass, ratio 0.160"]]]


def test_every_format_and_an_appendix_print_it(change):
    word, book = docx.Document(io.BytesIO(printed(change, "docx"))), io.BytesIO(printed(change, "xlsx"))
    cells = [cell for row in openpyxl.load_workbook(book)["Permissive change"] for cell in row if cell.value]
    assert {cell.data_type for cell in cells} == {"s"}
    for text in (
        " ".join(pages_of(printed(change, "pdf"))),
        "".join(word.element.xpath("//w:t/text()")),
        " ".join(cell.value for cell in cells),
        text_of(printed(change, appendix=documents.Appendix(start="5"))),
    ):
        for words in ("in report R-1", DESCRIPTION, "Dipole", "ratio 0.081", "ratio 0.160"):
            assert words in " ".join(text.split())


def test_the_original_stays_current_and_its_next_revision_keeps_its_antenna(
    client_of, engineer, reviewer, viewer, issued, change
):
    assert numbers_on(client_of(viewer).get("/reports/")) == ["R-1"]
    assert "C-1" not in client_of(viewer).get(f"/reports/{issued.report_id}/").text
    for revision in (issued, steps.approve(reviewer, submit(engineer, change))):
        pdf = SimpleUploadedFile("report.pdf", files.of_revision(revision, "pdf"))
        assert "<h2>Current</h2>" in client_of(viewer).post("/verify/", {"file": pdf}).text
    assert numbers_on(client_of(viewer).get("/reports/?show=approved&q=R-1")) == ["C-1", "R-1"]
    page = client_of(engineer).get(f"/reports/{issued.report_id}/")
    assert ">C-1</a>" in page.text and not page.context["moved_on"]
    assert steps.submit(engineer, steps.revise(engineer, issued)).ratio == "0.081"


def test_the_copy_has_the_issued_values_and_not_later_edits(client_of, engineer, device, issued):
    steps.set_channel_6(engineer, device, [10, 10])
    assert "are not copied" in client_of(engineer).get(address(issued)).text
    change = begin(engineer, issued)
    assert devices.read(change.report.device_id).evaluation == cast.router()
    assert Device.objects.get(pk=change.report.device_id).verdict == "pass"
    assert "No entered value differs" in text_of(printed(change))


def test_what_changed_is_frozen_at_submission(engineer, change):
    in_review = submit(engineer, change)
    frozen = entries_of(in_review)
    steps.set_channel_6(engineer, change.report.device, [10, 10])
    assert entries_of(in_review) == frozen and len(frozen) == 2


def test_a_removed_radio_is_one_line_and_a_default_is_named(engineer, issued):
    change = begin(engineer, issued)
    steps.edit(engineer, change.report.device, lambda data: data.update(radios=data["radios"][:1], distance_cm=30))
    assert entries_of(change) == [("Device", "Distance (cm)", "20", "30"), ("Bluetooth", "Radio", "", "removed")]


def test_a_market_that_the_change_leaves_out_is_not_printed_as_removed(engineer, reviewer):
    device = cast.device_of(engineer, cast.router(regimes=["fcc", "eu"]))
    steps.edit(engineer, device, lambda data: data["radios"][1]["modes"][0].update(regimes=["eu"]))
    original = steps.approve(reviewer, submit(engineer, steps.create(engineer, device)))
    assert entries_of(begin(engineer, original, regimes=("fcc",))) == []


def test_a_letter_gives_the_figures_of_an_exemption(engineer, reviewer):
    device = cast.device_of(engineer, earbud(regimes=["fcc"]))
    change = begin(engineer, steps.approve(reviewer, submit(engineer, steps.create(engineer, device))))
    page, figures = printed(change), "Pass, SAR-based exemption: 2.512 of 2.717 mW"
    assert "(this report is a permissive change)" in text_of(page)
    assert tables_of(page, "Results before")[0][0][1:] == [figures, figures]


@pytest.mark.parametrize(
    "edit",
    [
        lambda data: data["antennas"][1].update(gains=[{"dbi": 2}]),
        lambda data: steps.wlan(data)["measurements"].pop(1),
        lambda data: data.update(radios=data["radios"][:1], simultaneous=[["WLAN"]]),
        lambda data: data.update(simultaneous=[]),
    ],
    ids=["a gain", "a removed reading", "a removed radio", "a removed group"],
)
def test_whoever_changed_the_copy_cannot_approve_it(manager, engineer, reviewer, edit):
    device = cast.device_of(engineer, cast.router(simultaneous=[["WLAN", "Bluetooth"]]))
    change = begin(engineer, steps.approve(reviewer, submit(engineer, steps.create(engineer, device))))
    steps.edit(manager, change.report.device, edit)
    with pytest.raises(PermissionDenied, match="You changed this device"):
        steps.approve(manager, submit(engineer, change))


def test_beginning_it_is_a_change_and_what_the_original_approved_is_not(manager, engineer, reviewer, device, draft):
    steps.set_channel_6(manager, device, [20, 21])
    starter = cast.person("starter", "engineer", "reviewer")
    in_review = submit(engineer, begin(starter, steps.approve(reviewer, submit(engineer, draft))))
    with pytest.raises(PermissionDenied, match="You changed this device"):
        steps.approve(starter, in_review)
    assert steps.approve(manager, in_review).state == "approved"


def test_a_withdrawn_original_stops_each_step(engineer, reviewer, issued, change):
    in_review = submit(engineer, change)
    steps.withdraw(reviewer, issued)
    with pytest.raises(WrongState, match="R-1 was withdrawn"):
        steps.approve(reviewer, in_review)
    with pytest.raises(BadInput, match="R-1 is withdrawn"):
        submit(engineer, steps.recall(engineer, in_review))
    with pytest.raises(BadInput, match="R-1 is withdrawn"):
        begin(engineer, issued, number="C-2")


def test_a_correction_of_the_original_must_be_answered(client_of, engineer, reviewer, device, issued, change):
    in_review, path = submit(engineer, change), f"/reports/{change.report_id}/"
    steps.set_channel_6(engineer, device, [23, 20])
    steps.approve(reviewer, submit(engineer, steps.revise(engineer, issued)))
    assert 'data-opens="approve" disabled' in client_of(reviewer).get(path).text
    with pytest.raises(WrongState, match="R-1 was revised"):
        steps.approve(reviewer, in_review)
    draft = steps.recall(engineer, in_review)
    assert ("WLAN, 802.11n HT20, 2437 MHz", "Chain 1 (dBm)", "23", "20") in entries_of(draft)
    assert 'name="note:original-revised"' in client_of(engineer).get(path).text
    with pytest.raises(BadInput, match="revised after this change began"):
        submit(engineer, draft)
    in_review = submit(engineer, draft, **{"original-revised": "The power is reduced for this antenna."})
    assert "The power is reduced for this antenna." in client_of(reviewer).get(path).text
    assert "R-1, Rev. 02" in text_of(printed(in_review))
    assert steps.approve(reviewer, in_review).state == "approved"


@pytest.mark.parametrize(
    ("typed", "error"),
    [
        ({"change_description": " "}, "Describe the change."),
        ({"change_description": "x" * 5001}, "Keep this to 5,000 characters"),
        ({"number": "r-1"}, "Another report has the number"),
    ],
)
def test_bad_input_keeps_what_was_typed_and_leaves_no_copy(client_of, engineer, issued, typed, error):
    refused = client_of(engineer).post(address(issued), FORM | {"remarks": "Keep me."} | typed)
    assert refused.status_code == 422 and error in refused.text and "Keep me." in refused.text
    assert Device.objects.count() == Report.objects.count() == 1


def test_only_an_engineer_begins_one(client, client_of, engineer, reviewer, viewer, administrator, issued):
    body = {"original": issued.report_id, "change_description": DESCRIPTION}
    preview = address(issued).replace("new/", "new/preview/")
    assert client.post(address(issued), FORM).url.startswith("/sign-in")
    for person in (reviewer, viewer, administrator):
        browser = client_of(person)
        answers = browser.get(address(issued)), browser.post(address(issued), FORM), browser.post(preview, FORM)
        assert {each.status_code for each in (*answers, api(person, "post", "/reports", body))} == {403}
    assert Report.objects.count() == 1
    assert "in report R-1" in client_of(engineer).post(preview, FORM | {"change_description": ""}).text
    assert client_of(engineer).post(address(issued), FORM).url.endswith("/#antennas")


def test_the_original_must_be_an_issued_report_of_that_device(client_of, engineer, device, issued):
    other, unissued = cast.device_of(engineer), steps.create(engineer, device)
    for device_id, original in ((other.pk, issued.report_id), (device.pk, unissued.report_id), (device.pk, "x")):
        assert client_of(engineer).get(f"/devices/{device_id}/reports/new/?original={original}").status_code == 404


def test_the_description_can_be_changed_but_not_cleared(client_of, engineer, change):
    client, path = client_of(engineer), f"/reports/{change.report_id}/settings/"
    form = FORM | {"version": hidden(client.get(path), "version"), "change_description": "Class II."}
    assert client.post(path, form).status_code == 302 and "Class II." in text_of(printed(change))
    with pytest.raises(BadInput, match="Describe the change"):
        options = replace(Options.of(change), change_description="")
        services.configure(actor=engineer, report_id=change.report_id, options=options)


def test_the_api_begins_one(engineer, device, issued):
    body = {"original": issued.report_id, "change_description": DESCRIPTION}
    created = api(engineer, "post", "/reports", body).json()
    assert (created["original"], created["change_description"]) == (issued.report_id, DESCRIPTION)
    assert created["number"] != "R-1" and created["device"] != device.pk and created["revision"] == 1
    assert api(engineer, "get", f"/reports/{issued.report_id}").json()["state"] == "approved"
    for wrong, place in (
        ({}, "device"),
        (body | {"device": device.pk}, "device"),
        (body | {"original": created["id"]}, "original"),
        (body | {"original": 2**70}, "original"),
        ({"original": issued.report_id}, "change_description"),
        ({"device": device.pk, "change_description": "A new antenna."}, "change_description"),
    ):
        refused = api(engineer, "post", "/reports", wrong)
        assert refused.status_code == 422 and f'"{place}"' in refused.text, wrong


def test_a_change_starts_with_the_originals_answers_and_then_keeps_its_own(client_of, engineer, reviewer, device):
    steps.edit(engineer, device, lambda data: steps.wlan(data).update(target_dbm=10))
    first = steps.submit(engineer, steps.create(engineer, device), steps.answers_for(device))
    change = begin(engineer, steps.approve(reviewer, first))

    def offered():
        page = client_of(engineer).get(f"/reports/{change.report_id}/").text
        texts = {area.text for area in lxml.html.fromstring(page).xpath("//textarea[@form='submit']")}
        return texts - {None}, "those of the original report" in page

    assert offered() == ({"As declared."}, True)
    steps.recall(engineer, submit(engineer, change, **dict.fromkeys(steps.answers_for(device), "Measured again.")))
    assert offered() == ({"Measured again."}, False)
