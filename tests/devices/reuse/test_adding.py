"""Copying a radio from another device."""

from math import pi

import pytest

from labmpe.devices import services
from labmpe.exposure.evaluation.fileformat import as_data
from tests import cast
from tests.devices.reuse.hosts import add, address, empty_host, evaluation_of, module_of
from tests.devices.typist import Typist

SPHERE_CM2 = 4 * pi * 20**2
WLAN_MW, BLUETOOTH_MW = 200, 10**0.5


def ratio_of(device):
    return services.read(device.pk).result.governing.ratio


def one_radio(mode, *rows):
    rows = rows or [{"mhz": 2440, "total_dbm": 10}]
    return [{"id": "r", "name": "Link", "modes": [{"name": "Data", **mode, "measurements": rows}]}]


@pytest.mark.parametrize("words", ["combo", "xyz-cm1", "module CM-1"])
def test_a_source_is_found_by_name_model_or_fcc_id(client, engineer, device, words):
    module = module_of(engineer)
    found = client.get(f"/devices/{device.pk}/reuse/", {"q": words}).context["found"]
    assert [listing.key for _, listings in found for listing in listings] == [f"device-{module.pk}"]


def test_radios_come_with_their_antennas_and_fcc_id_and_one_undo_takes_all_back(client, engineer):
    host = empty_host(engineer)
    before = evaluation_of(host)
    action = add(client, host, module_of(engineer)).url.partition("?undo=")[2]
    assert ratio_of(host) == pytest.approx((WLAN_MW + BLUETOOTH_MW) * 10**0.3 / SPHERE_CM2)
    assert (evaluation_of(host).device.contains_fcc_id, evaluation_of(host).device.fcc_id) == ("XYZ-CM1", None)
    Typist(engineer, host).do("undo", action=int(action))
    assert evaluation_of(host) == before


def test_the_same_names_and_ids_in_the_host_keep_their_own_gains(client, engineer, device):
    antennas = [{"id": name.lower(), "name": name, "gains": [{"dbi": 9}]} for name in "AB"]
    module = module_of(engineer, antennas=antennas)
    add(client, device, module, radios=["wlan"])
    add(client, device, module, radios=["wlan"])
    now = evaluation_of(device)
    assert [radio.name for radio in now.radios] == ["WLAN", "Bluetooth", "WLAN (2)", "WLAN (3)"]
    assert now.device.contains_fcc_id == "XYZ-CM1"
    own, copied = (WLAN_MW + BLUETOOTH_MW) * 10**0.3, WLAN_MW * 10**0.9
    assert ratio_of(device) == pytest.approx((own + 2 * copied) / SPHERE_CM2)


def test_without_its_antennas_a_radio_waits_for_the_hosts_gains(client, engineer):
    host = empty_host(engineer)
    assert add(client, host, module_of(engineer), antennas="other").url.endswith("#antennas")
    typist = Typist(engineer, host)
    assert (typist.now().result.verdict, set(typist.codes())) == ("inconclusive", {"missing-gain"})
    for antenna in typist.now().sheet.children("antenna"):
        typist.type("antenna", antenna.uid, "gains.all", "10")
    assert ratio_of(host) == pytest.approx((WLAN_MW + BLUETOOTH_MW) * 10 / SPHERE_CM2)


@pytest.mark.parametrize(
    "radios",
    [
        one_radio({"directional_gain_dbi": 2}),
        one_radio({}, {"mhz": 2440, "eirp_dbm": 10}),
        one_radio({}, {"mhz": 2440, "erp_dbm": 10}),
        one_radio({}, {"mhz": 2440, "field_dbuv_m": 90, "field_distance_m": 3}),
    ],
)
def test_what_was_declared_or_measured_through_the_antennas_goes_only_with_them(client, engineer, radios):
    module, same, other = module_of(engineer, radios=radios), empty_host(engineer), empty_host(engineer)
    add(client, same, module)
    add(client, other, module, antennas="other")
    assert [services.read(host.pk).result.verdict for host in (same, other)] == ["pass", "inconclusive"]


@pytest.mark.parametrize(("eirp_dbm", "target_dbm"), [(12, 10), (15, None)])
def test_a_target_that_a_radiated_reading_exceeds_is_left_behind_with_it(client, engineer, eirp_dbm, target_dbm):
    radios = one_radio({"directional_gain_dbi": 2, "target_dbm": 10}, {"mhz": 2440, "eirp_dbm": eirp_dbm})
    host = empty_host(engineer)
    add(client, host, module_of(engineer, radios=radios), antennas="other")
    assert evaluation_of(host).radios[0].modes[0].target_dbm == target_dbm


@pytest.mark.parametrize("measured", [{"sar_1g_w_kg": 0.4}, {"e_v_m": 1, "h_a_m": 0.01}])
def test_exposure_that_was_measured_on_the_source_is_not_copied(client, engineer, measured):
    module = module_of(engineer, radios=one_radio({"evidence": "SAR 12"}, {"mhz": 2440, **measured}), distance_cm=0.5)
    host = empty_host(engineer, distance_cm=0.5)
    assert "Measured SAR, E and H are not copied" in client.get(address(host, module)).text
    add(client, host, module)
    mode = as_data(evaluation_of(host))["radios"][0]["modes"][0]
    assert (mode.keys(), mode["measurements"][0].keys()) == ({"id", "name", "measurements"}, {"id", "mhz"})
    assert services.read(host.pk).result.verdict == "inconclusive"


def test_the_copy_is_evaluated_at_the_hosts_distance(client, engineer):
    module = module_of(engineer, radios=one_radio({"directional_gain_dbi": 0, "distance_cm": 100}), distance_cm=50)
    host = empty_host(engineer)
    assert "The source is evaluated at 100 cm" in client.get(address(host, module)).text
    add(client, host, module)
    assert ratio_of(host) == pytest.approx(10 / SPHERE_CM2)


@pytest.mark.parametrize("limited", [{}, {"regimes": ["fcc"]}])
@pytest.mark.parametrize(("answer", "regimes"), [("same", ("fcc", "eu")), ("off", ("fcc",))])
def test_a_market_that_the_source_has_no_modes_for_is_asked_about(client, engineer, limited, answer, regimes):
    module = module_of(engineer, radios=one_radio({"directional_gain_dbi": 0, **limited}))
    host = empty_host(engineer, regimes=["fcc", "eu"])
    assert list(add(client, host, module).context["form"].errors) == ["new_markets"]
    add(client, host, module, new_markets=answer)
    now = evaluation_of(host)
    assert now.regimes_with(now.radios[0].modes[0]) == regimes


@pytest.mark.parametrize(
    ("stated", "answer", "groups"),
    [
        ([], "all", [["WLAN", "Link"], ["Bluetooth", "Link"]]),
        ([], "alone", [["WLAN"], ["Bluetooth"], ["Link"]]),
        ([["WLAN", "Bluetooth"]], "all", [["WLAN", "Bluetooth", "Link"]]),
        ([["WLAN", "Bluetooth"]], "alone", [["WLAN", "Bluetooth"], ["Link"]]),
    ],
)
def test_a_host_with_stated_groups_is_asked_about_the_new_radio(client, engineer, stated, answer, groups):
    host = cast.device_of(engineer, cast.router(simultaneous=stated))
    module = module_of(engineer, radios=one_radio({"directional_gain_dbi": 0}))
    assert list(add(client, host, module).context["form"].errors) == ["together"]
    add(client, host, module, together=answer)
    assert as_data(evaluation_of(host))["simultaneous"] == groups


@pytest.mark.parametrize("stated", [{}, {"simultaneous": []}])
def test_radios_that_the_source_kept_apart_are_summed_in_the_host(client, engineer, stated):
    host = empty_host(engineer, **stated)
    add(client, host, module_of(engineer, simultaneous=[]))
    assert ratio_of(host) == pytest.approx((WLAN_MW + BLUETOOTH_MW) * 10**0.3 / SPHERE_CM2)


@pytest.mark.parametrize(
    ("answers", "words"),
    [
        ({"radios": []}, "Tick at least one radio."),
        ({"radios": ["gone"]}, "The source has no such radio."),
        ({"antennas": ""}, "Say which antennas"),
        ({"fcc_id": "A\x07"}, "control character"),
        ({"fcc_id": "A" * 199}, "longer than 200 characters"),
        ({"version": 7}, "This device was changed"),
        ({"version": "x"}, "This device was changed"),
        ({"stamp": "0"}, "The source was changed"),
    ],
)
def test_bad_answers_add_nothing_and_keep_what_was_typed(client, engineer, answers, words):
    host = empty_host(engineer, device={"name": "Host", "contains_fcc_id": "OLD-1"})
    answers = {"fcc_id": "TYPED-1"} | answers
    page = add(client, host, module_of(engineer), **answers).text
    assert words in page
    assert f'value="{answers["fcc_id"]}"' in page
    assert evaluation_of(host).radios == ()


@pytest.mark.parametrize("key", ["device-999999", "report-999999", "device-" + "9" * 30, "person-1", ""])
def test_a_source_that_does_not_exist_is_a_404(client, device, key):
    assert client.get(address(device, key)).status_code == 404


def test_an_archived_device_takes_no_radio(client, engineer, device):
    services.set_archived(actor=engineer, device_id=device.pk, archived=True)
    assert "This device is archived." in add(client, device, module_of(engineer)).text
    assert len(evaluation_of(device).radios) == 2


@pytest.mark.parametrize(("answer", "printed"), [("2AAAA-MODULE", "2AAAA-MODULE"), ("-", None)])
def test_a_source_with_its_own_fcc_id_and_a_contained_one_asks_which(client, engineer, answer, printed):
    ids = {"name": "Kiosk", "fcc_id": "2BBBB-HOST", "contains_fcc_id": "2AAAA-MODULE"}
    source, host = cast.device_of(engineer, cast.router(device=ids)), empty_host(engineer)
    assert "Choose the FCC ID of these radios." in add(client, host, source).text
    add(client, host, source, fcc_id=answer)
    copy = evaluation_of(host)
    assert (len(copy.radios), copy.device.contains_fcc_id) == (2, printed)


def test_the_search_tells_an_original_from_a_later_copy_with_its_fcc_id(client, engineer):
    original, host = module_of(engineer), empty_host(engineer)
    services.duplicate(actor=engineer, device_id=original.pk)

    def statuses():
        ((_, found),) = client.get(f"/devices/{host.pk}/reuse/?q=XYZ-CM1").context["found"]
        return {source.id: source.status for source in found}

    assert statuses() == {original.pk: ""}
    changed = services.duplicate(actor=engineer, device_id=original.pk, identity={"fcc_id": "XYZ-CM1"}).device
    assert statuses() == {changed.pk: "", original.pk: "A later copy has the same FCC ID"}
