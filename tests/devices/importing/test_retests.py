"""Retests through the import page, laid out otherwise than the first table was."""

import pytest
from django.urls import reverse

from labmpe.devices import services
from labmpe.devices.models import Device
from tests.tabular.samples import evaluation_of, tabbed

PLAIN = "Mode|Frequency (MHz)|Power (dBm)|Gain (dBi)"
CHAINS = "Mode|Frequency (MHz)|Chain 0 (dBm)|Chain 1 (dBm)|DG (dBi)"
BY_BAND = "Band|Mode|Power (dBm)|Gain (dBi)"


@pytest.fixture
def retest(client_of, engineer):
    """The preview of the second table, and the device's EIRPs after Import is pressed."""
    client = client_of(engineer)

    def run(first, second, **answers):
        device = services.create(actor=engineer, evaluation=evaluation_of(tabbed(first)), summary="Created").device
        form = {"text": tabbed(second)} | {f"answer:{key}": answer for key, answer in answers.items()}
        url, headers = reverse("device-import", args=[device.pk]), {"HX-Request": "true"}
        preview = client.post(url, form, headers=headers)
        client.post(url, form | {"import": "1", "shown": preview.context["proposal"].digest}, headers=headers)
        return preview.text, sorted(round(one.eirp_dbm, 2) for one in services.read(device.pk).result.radiated_powers)

    return run


@pytest.mark.parametrize(
    ("first", "second", "eirps"),
    [
        (f"{CHAINS} // b|2412|20||2 // b|2412||22|2", f"{CHAINS} // b|2412||15|2", [17, 22]),
        (f"{CHAINS} // b|2412|20||2 // n|2412|20|20|2", f"{CHAINS} // b|2412|19||2", [21, 25.01]),
        (f"{CHAINS} // b|2412|20||2", f"{CHAINS} // b|2412||10|2", [12, 22]),
        (f"{CHAINS} // b|2412|20||2 // b|2412||22|2", "Mode|MHz|Chain 1 (dBm) // b|2412|15", [17, 22]),
        (f"Band|{PLAIN} // LTE B25|QPSK|1880|24|2", f"Band|{PLAIN} // LTE Band 25|QPSK|1880|22|2", [24]),
    ],
)
def test_a_retest_replaces_the_row_of_its_own_chain_and_band(retest, first, second, eirps):
    assert retest(first, second)[1] == eirps


@pytest.mark.parametrize(("answer", "eirps"), [("", [22]), ("0", [21]), ("new", [21, 22])])
def test_a_radio_that_may_be_an_old_one_under_a_new_name_is_asked_about(retest, answer, eirps):
    page, found = retest(f"{PLAIN} // b|2412|20|2", f"Radio|{PLAIN} // WLAN|b|2412|19|2", **{"radio:WLAN": answer})
    assert "under another name" in page
    assert found == eirps


def test_a_row_that_could_replace_either_of_two_replaces_neither(retest):
    page, eirps = retest(f"{BY_BAND} // U-NII-1|a|20|2 // U-NII-3|a|25|2", f"{BY_BAND} // 5 GHz|a|14|2")
    assert "could replace more than one row" in page
    assert eirps == [22, 27]


def test_a_row_added_beside_one_that_it_may_have_meant_says_so(retest):
    page, eirps = retest(f"Antenna|{PLAIN} // ANT0|b|2412|20|2", f"{PLAIN} // b|2412|19|2")
    assert "added beside “b, ANT0”" in page
    assert eirps == [21, 22]


def test_another_technology_in_the_same_band_becomes_another_radio(retest):
    page, _ = retest(f"{PLAIN} // 802.11b|2412|20|2", f"{PLAIN} // BLE|2402|5|2")
    assert "New radio: Bluetooth" in page


@pytest.fixture
def imported_in_turn(client_of, engineer):
    """The device's EIRPs after each table went through the import page, and the last preview."""
    client, headers = client_of(engineer), {"HX-Request": "true"}

    def run(*tables, **answers):
        url = reverse("device-new-from-file")
        for table in tables:
            form = {"text": tabbed(table)} | {f"answer:{key}": answer for key, answer in answers.items()}
            preview = client.post(url, form, headers=headers)
            client.post(url, form | {"import": "1", "shown": preview.context["proposal"].digest}, headers=headers)
            device = Device.objects.latest("pk")
            url = reverse("device-import", args=[device.pk])
        return preview.text, sorted(round(one.eirp_dbm, 2) for one in services.read(device.pk).result.radiated_powers)

    return run


WARM = f"{PLAIN}|Temperature (°C)"


@pytest.mark.parametrize(
    ("first", "second", "eirps"),
    [
        (f"{WARM} // b|2412|24|2|-20", f"{WARM} // b|2412|20|2|20", [22, 26]),
        (f"{WARM} // b|2412|24|2|-20 // b|2412|21|2|55", f"{WARM} // b|2412|20|2|55", [22, 26]),
        (f"{PLAIN}|Variant // b|2412|24|2|Outdoor", f"{PLAIN}|Variant // b|2412|20|2|Indoor", [22, 26]),
        (f"{WARM} // b|2412|24|2|25", f"{WARM} // b|2412|20|2|25", [22]),
        (f"{PLAIN}|Result // b|2412|24|2|Fail", f"{PLAIN}|Result // b|2412|20|2|Pass", [22]),
    ],
)
def test_a_retest_replaces_only_a_reading_that_no_unused_column_tells_from_it(imported_in_turn, first, second, eirps):
    assert imported_in_turn(first, second)[1] == eirps


@pytest.mark.parametrize(("answer", "eirps"), [("", [26]), ("both", [22, 26]), ("replace", [22])])
@pytest.mark.parametrize(
    ("first", "second"),
    [
        (f"{PLAIN} // b|2412|24|2", f"{WARM} // b|2412|20|2|55"),
        (f"{WARM} // b|2412|24|2|55", f"{PLAIN} // b|2412|20|2"),
        (f"{PLAIN}|Power setting // b|2412|24|2|60", f"{PLAIN}|Power setting // b|2412|20|2|52"),
    ],
)
def test_a_retest_that_may_be_another_test_is_asked_about(imported_in_turn, first, second, answer, eirps):
    page, found = imported_in_turn(first, second, **{"other-test": answer})
    assert "different tests" in page
    assert found == eirps
