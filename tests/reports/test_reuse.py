"""An issued report as the source of a radio."""

from decimal import Decimal

import pytest

from labmpe.devices.reuse import origins
from reports.editors import unapproved_editors
from tests.devices.reuse.hosts import add, address, empty_host, evaluation_of
from tests.reports import steps
from tests.reports.test_permissive_changes import begin


@pytest.fixture
def client(client_of, engineer):
    return client_of(engineer)


@pytest.fixture
def issued(engineer, reviewer, module, quick_pdfs):
    return steps.approve(reviewer, steps.submit(engineer, steps.create(engineer, module)))


def reports_found(client, host, words):
    found = dict(client.get(f"/devices/{host.pk}/reuse/", {"q": words}).context["found"])
    return [listing.id for listing in found.get("Issued reports", [])]


def test_the_copy_has_the_issued_readings_and_not_the_devices_later_ones(client, engineer, module, issued):
    steps.set_channel_6(engineer, module, [10, 10])
    host = empty_host(engineer)
    for words in ("xyz-cm1", "Combo", issued.report.number):
        assert reports_found(client, host, words) == [issued.report_id]
    add(client, host, f"report-{issued.report_id}")
    assert evaluation_of(host).radios[0].modes[0].measurements[1].chains_dbm == (Decimal(20), Decimal(20))
    assert [copy.needs_attention for copy in origins.compare_with_sources(host)] == [False, False]
    assert issued.report.number in client.get(f"/devices/{module.pk}/origins/").text


def test_a_report_that_is_not_issued_is_no_source(client, engineer, module):
    host, in_review = empty_host(engineer), steps.submit(engineer, steps.create(engineer, module))
    assert reports_found(client, host, "") == []
    assert client.get(address(host, f"report-{in_review.report_id}")).status_code == 404


def test_a_new_revision_is_pointed_out_once_it_is_issued(client, engineer, reviewer, module, issued):
    host = empty_host(engineer)
    add(client, host, f"report-{issued.report_id}", radios=["wlan"])
    steps.set_channel_6(engineer, module, [21, 20])
    in_review = steps.submit(engineer, steps.revise(engineer, issued))
    assert origins.compare_with_sources(host)[0].changes == []
    steps.approve(reviewer, in_review)
    assert [(change.old, change.new) for change in origins.compare_with_sources(host)[0].changes] == [("20", "21")]


def test_a_withdrawn_report_is_pointed_out_and_gives_no_more_radios(client, engineer, reviewer, issued):
    host, key = empty_host(engineer), f"report-{issued.report_id}"
    add(client, host, key, radios=["wlan"])
    steps.withdraw(reviewer, issued)
    assert "The report was withdrawn" in client.get(f"/devices/{host.pk}/origins/").text
    assert reports_found(client, host, "") == []
    assert "This report was withdrawn" in add(client, host, key).text
    assert len(evaluation_of(host).radios) == 1


def test_a_viewer_learns_nothing_of_the_hosts_from_the_report(client, client_of, engineer, viewer, issued):
    host, key = empty_host(engineer), f"report-{issued.report_id}"
    add(client, host, key)
    assert "Thermostat" not in client_of(viewer).get(f"/reports/{issued.report_id}/").text
    assert client_of(viewer).get(address(host, key)).status_code == 403


def test_the_reports_of_source_and_host_show_the_copy(client, engineer, reviewer, issued):
    host = empty_host(engineer)
    add(client, host, f"report-{issued.report_id}")
    assert "Thermostat" in client.get(f"/reports/{issued.report_id}/").text
    page = f"/reports/{steps.submit(engineer, steps.create(engineer, host)).report_id}/"
    assert "its source has changed" not in client.get(page).text
    steps.withdraw(reviewer, issued)
    assert "its source has changed" in client.get(page).text


def test_editors_follow_a_radio_from_a_device_and_not_from_a_report(client_of, engineer, colleague, module, issued):
    steps.set_channel_6(engineer, module, [20, 21])
    first, second, from_report = (empty_host(colleague) for _ in range(3))
    for host, source in ((first, module), (second, first), (from_report, f"report-{issued.report_id}")):
        add(client_of(colleague), host, source)
    hosts = (first, second, from_report)
    tokens = [steps.submit(engineer, steps.create(engineer, host)).submission for host in hosts]
    editors = unapproved_editors(tokens, [engineer.pk, colleague.pk])
    assert [editors[token] for token in tokens] == [
        {engineer.pk, colleague.pk},
        {engineer.pk, colleague.pk},
        {colleague.pk},
    ]


def test_a_permissive_change_keeps_the_origins_that_were_issued(client, engineer, reviewer, module, issued):
    host = empty_host(engineer)
    add(client, host, module)
    original = steps.approve(reviewer, steps.submit(engineer, steps.create(engineer, host)))
    add(client, host, f"report-{issued.report_id}")
    copy = begin(engineer, original).report.device
    assert {each.origin.source_kind for each in origins.compare_with_sources(copy)} == {"device"}
