from decimal import Decimal

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.urls import reverse
from django.utils.html import strip_tags

from labmpe.devices import services
from labmpe.devices.models import Device
from labmpe.exposure import write_evaluation
from labmpe.lab import history
from tests import cast
from tests.tabular.samples import FILL_DOWN, RESULT, pdf_with, tabbed, xlsx

RETEST = tabbed("Mode|MHz|Chain 1 (dBm)|Chain 2 (dBm) // 802.11n HT20|2437|21|22.5 // |2467|10|10")
NEW = "/devices/import/"


@pytest.fixture
def send(client_of, engineer, device):
    """Posts the form as the page does; with `commit`, previews and then imports."""
    client = client_of(engineer)

    def post(form, url=None, file=None, commit=False):
        url = url or reverse("device-import", args=[device.pk])
        upload = {"file": SimpleUploadedFile(*file)} if file else {}
        response = client.post(url, form | upload, headers={"HX-Request": "true"})
        if not commit:
            return response
        return post(form | {"import": "1", "shown": response.context["proposal"].digest}, url, file)

    return post


def readings(device):
    measurements = services.read(device.pk).evaluation.radios[0].modes[0].measurements
    return [(one.mhz, one.chains_dbm) for one in measurements]


def test_a_preview_shows_old_and_new_and_writes_nothing(send, device):
    page = send({"text": RETEST}).text
    assert "1 row to add, 1 to replace" in page
    assert "<del>20 · 20</del> → 21 · 22.5" in page
    assert services.read(device.pk).device.version == device.version


def test_an_import_is_one_entry_in_the_history_and_can_be_undone(send, device, engineer):
    before = services.read(device.pk).evaluation
    response = send({"text": RETEST}, commit=True)
    assert readings(device)[1::2] == [(2437, (21, Decimal("22.5"))), (2467, (10, 10))]
    (action,) = history.actions_on(device).filter(version__gt=1)
    assert action.summary == "Imported a pasted table (1 added, 1 replaced)"
    assert response["HX-Redirect"] == f"/devices/{device.pk}/?undo={action.pk}"
    assert services.undo(actor=engineer, device_id=device.pk, action_id=action.pk).evaluation == before


def test_a_row_that_moves_to_a_mode_of_its_own_keeps_its_id_and_can_be_undone(send, device, engineer):
    before = services.read(device.pk).evaluation
    send({"text": tabbed("Mode|MHz|Power (dBm)|Duty cycle (%) // 802.11n HT20|2437|21|50")}, commit=True)
    modes = services.read(device.pk).evaluation.radios[0].modes
    assert [[one.id for one in mode.measurements] for mode in modes] == [["ch1", "ch11"], ["ch6"]]
    action = history.actions_on(device).get(version=2)
    assert services.undo(actor=engineer, device_id=device.pk, action_id=action.pk).evaluation == before


def test_one_bad_cell_stops_the_whole_import(send, device):
    before = readings(device)
    assert "“1O” is not a number" in send({"text": RETEST.replace("\t10", "\t1O")}, commit=True).text
    assert readings(device) == before


def test_nothing_is_written_but_what_the_preview_showed(send, device, colleague):
    shown = {"import": "1", "shown": send({"text": RETEST}).context["proposal"].digest}
    assert "nothing was imported" in send({"text": RETEST.replace("21", "31")} | shown).text
    changed = cast.router(distance_cm=30)
    services.replace(actor=colleague, device_id=device.pk, version=device.version, evaluation=changed, summary="Moved")
    assert "nothing was imported" in send({"text": RETEST} | shown).text
    assert len(readings(device)) == 3


def test_an_archived_device_takes_no_import(send, device, engineer):
    services.set_archived(actor=engineer, device_id=device.pk, archived=True)
    assert "archived" in send({"text": RETEST}, commit=True).text


def meaning_of(send, table, key):
    return send({"text": tabbed(table)}).context["table"].columns[key].meaning


def test_the_answer_for_an_unknown_heading_is_remembered_until_it_is_changed_back_but_a_unit_is_not(send):
    table = tabbed("Mode|MHz|Power|Col X // b|2412|20|3")
    units = {"answer:unit:power": "dBm", "answer:unit:col x": "dBi"}
    send({"text": table, "answer:column:col x": "gain"} | units, NEW, commit=True)
    again = send({"text": table.replace("20", "21")})
    assert "Remembered" in again.text and "“Power” has no unit" in again.text
    assert meaning_of(send, "Radio|Col X|MHz|EIRP (dBm) // A|1|2412|20", "col x") == "gain"
    send({"text": table.replace("\t3", "\t0"), "meaning:col x": ""} | units, NEW, commit=True)
    assert meaning_of(send, table, "col x") == "unknown"


def test_a_known_heading_that_was_overruled_is_remembered_for_the_same_header_only(send):
    table = "Mode|MHz|EIRP (dBm)|Tolerance (dB) // b|2412|20|3"
    send({"text": tabbed(table), "meaning:tolerance (db)": "ignored"}, NEW, commit=True)
    assert meaning_of(send, table, "tolerance (db)") == "ignored"
    assert meaning_of(send, table.replace("Mode", "Radio"), "tolerance (db)") == "tolerance"


def test_an_answer_about_a_loss_is_offered_again_for_the_same_header(send):
    table = tabbed("Mode|MHz|Power (dBm)|Gain (dBi)|Path loss (dB) // b|2412|10|0|11")
    send({"text": table, "answer:loss:path loss (db)": "add"}, NEW, commit=True)
    again = send({"text": table}, NEW)
    assert "Remembered" in again.text
    assert [one.eirp_dbm for one in again.context["proposal"].result.radiated_powers] == [21]


def test_the_preview_marks_each_cell_with_what_became_of_it(send):
    table = tabbed("Gain: 3 dBi // Mode|MHz|Power (dBm)|EIRP (dBm)|Limit (dBm) // b|2412|20|23|30 // Booster: 4 dB")
    (grid,) = send({"text": table}).context["grids"]
    fates = {cell["text"]: cell["fate"] for line in grid["lines"] for cell in line["cells"]}
    expected = {"Gain: 3 dBi": "used", "20": "used", "23": "checked", "30": "set-aside", "Booster: 4 dB": "asked"}
    assert fates.items() >= expected.items()


def test_radios_are_regrouped_in_the_preview_and_a_mix_is_warned_of(send):
    form = {"text": tabbed("Mode|MHz|EIRP (dBm) // 11b|2412|20 // 11g|2412|19 // BLE|2402|5")}

    def radios(**moves):
        page = send(form | {f"radio:{key}": radio for key, radio in moves.items()}, NEW)
        found = {
            radio.name: [mode.name for mode in radio.modes] for radio in page.context["proposal"].evaluation.radios
        }
        return found, "are not added up" in page.text

    assert radios() == ({"2.4 GHz": ["11b", "11g"], "Bluetooth": ["BLE"]}, False)
    assert radios(Bluetooth="2.4 GHz") == ({"2.4 GHz": ["11b", "11g", "BLE"]}, True)
    assert radios(**{"2.4 GHz: 11g": "11g"})[0] == {"2.4 GHz": ["11b"], "11g": ["11g"], "Bluetooth": ["BLE"]}


def test_a_band_and_a_gain_can_be_supplied_and_a_bad_one_is_named(send):
    form = {"text": tabbed("Mode|Power (dBm) // X|20")}
    assert send(form).context["lacks_band"] and send(form).context["lacks_gain"]
    assert "“high” is not a number" in send(form | {"gain": "high"}, NEW, commit=True).text
    send(form | {"gain": "3,5", "band": "902-928", "name": "Meter"}, NEW, commit=True)
    (radiated,) = services.read(Device.objects.get(name="Meter").pk).result.radiated_powers
    assert (radiated.band, radiated.eirp_dbm) == ((902, 928), 23.5)


def test_a_workbook_makes_a_device_named_after_it_from_the_chosen_sheet(send):
    book = xlsx({name: [["MHz", "EIRP (dBm)"], [mhz, 20]] for name, mhz in [("Low", 2412), ("High", 5180)]})
    send({"sheet": "High"}, NEW, ("Gateway.xlsx", book), commit=True)
    assert [one.mhz for one in services.read(Device.objects.get(name="Gateway").pk).result.radiated_powers] == [5180]


@pytest.mark.parametrize("as_pdf", [False, True])
@pytest.mark.parametrize("url", [NEW, None])
def test_an_evaluation_file_or_a_report_makes_a_new_device_with_nothing_lost(send, device, as_pdf, url):
    evaluation = cast.router(device={"name": "From a file"})
    content = write_evaluation(evaluation).encode()
    send({}, url, ("any", pdf_with({"evaluation.json": content}) if as_pdf else content), commit=True)
    assert services.read(Device.objects.get(name="From a file").pk).evaluation == evaluation
    assert services.read(device.pk).device.version == device.version


@pytest.mark.parametrize(
    ("content", "cause"),
    [(b'{"format": "labmpe/1"}', "device:</strong> is required"), (b"x" * (11 << 20), "10 MB"), (b"", "empty")],
    ids=["incomplete", "large", "empty"],
)
def test_a_bad_file_is_refused_with_its_cause(send, content, cause):
    assert cause in send({}, NEW, ("bad", content), commit=True).text
    assert Device.objects.count() == 1


def test_a_guessed_encoding_is_shown(send):
    page = send({}, file=("a.csv", "Mode,MHz,EIRP (dBm)\n藍牙,2402,5".encode("big5"))).text
    assert '<option value="cp950" selected>Big5' in page and "藍牙" in page
    assert "Encoding" not in send({"text": RETEST}).text


def test_a_table_s_text_stays_text(send, device, client_of, engineer):
    table = tabbed('Mode|MHz|EIRP (dBm)|Y"><b x> // </textarea><b x>|2412|20|<b x> // Note <b x>')
    page = client_of(engineer).post(reverse("device-import", args=[device.pk]), {"text": table}).text
    assert "1 row to add" in page and "<b x>" not in page


def test_a_second_opinion_marks_the_densities_that_differ(client_of, reviewer):
    def page(text):
        return client_of(reviewer).post(reverse("second-opinion"), {"text": text}).text

    assert "All 17 printed densities agree" in page(FILL_DOWN)
    wrong = page(RESULT.replace("0.01886", "0.00943"))
    assert "Printed densities that differ from the calculation: 1 of 3" in wrong
    assert wrong.count("Understated") == 1


def test_only_engineers_import_and_viewers_get_no_second_opinion(client_of, device, reviewer, viewer):
    for url in (NEW, reverse("device-import", args=[device.pk])):
        assert client_of(reviewer).post(url, {"text": RETEST}).status_code == 403
    assert client_of(viewer).get(reverse("second-opinion")).status_code == 403


CHARGER = tabbed("kHz|Position|Distance (cm)|E-field (V/m)|H-field (A/m) // 128|A|15|1.2|0.3 // 128|Top|20|1.5|0.42")
LETTER = tabbed("Mode|MHz|Tune-up (dBm)|Gain (dBi)|Distance (mm)|Result|Limit // BLE|2480|12|0|5|4.99|7.5")


def words_of(response):
    return " ".join(strip_tags(response.text).split())


def test_the_preview_of_a_charger_shows_the_field_that_decides_and_stores_each_position(send):
    """20·log(1.63 / 0.42) is 11.78 dB."""
    page = words_of(send({"text": CHARGER}, NEW))
    assert "Measured field: 0.42 of 1.63 A/m, margin 11.7" in page and "ratio" not in page
    send({"text": CHARGER}, NEW, commit=True)
    (radio,) = services.read(Device.objects.latest("pk").pk).evaluation.radios
    assert [(mode.configuration, str(mode.measurements[0].h_a_m)) for mode in radio.modes] == [
        ("Position A", "0.3"),
        ("Top", "0.42"),
    ]


def test_a_new_device_gets_a_procedure_and_a_body_part_only_if_they_are_chosen(send):
    """15.85 mW is excluded on a limb, up to 7.5 × 5 / √2.48 = 23.81 mW."""
    first = send({"text": LETTER}, NEW)
    assert first.context["proposal"].result.verdict == "inconclusive"
    assert "settings, it would pass." in words_of(first)
    form = {"text": LETTER, "fcc_procedure": "kdb-v06", "body_part": "limb"}
    assert "15.85 of 23.81 mW (rounded exclusion value 5.0 ≤ 7.5)" in words_of(send(form, NEW))
    send(form, NEW, commit=True)
    evaluation = services.read(Device.objects.latest("pk").pk).evaluation
    assert (evaluation.fcc_procedure, evaluation.body_part) == ("kdb-v06", "limb")


def test_an_import_leaves_a_device_s_procedure_and_body_part(send, device):
    form = {"text": LETTER, "answer:distance": "table", "fcc_procedure": "kdb-v06", "body_part": "limb"}
    assert "change it in the workbench" in words_of(send(form))
    send(form, commit=True)
    evaluation = services.read(device.pk).evaluation
    assert (evaluation.fcc_procedure, evaluation.body_part) == ("2021", "head-and-trunk")


def test_a_second_opinion_judges_measured_values_and_letters_by_their_own_methods(client_of, reviewer):
    def page(text, **form):
        return words_of(client_of(reviewer).post(reverse("second-opinion"), {"text": text} | form))

    assert "Measured field: 0.42 of 1.63 A/m" in page(CHARGER)
    assert "The printed value agrees" in page(LETTER, fcc_procedure="kdb-v06", body_part="limb")
    wrong = page(LETTER.replace("4.99", "2.5"), fcc_procedure="kdb-v06")
    assert "Printed values that differ from the calculation: 1 of 1" in wrong
    assert "Evaluate them at 5 mm" in page(tabbed("MHz|Power (dBm)|Gain (dBi)|Result|Limit // 2480|5|0|1.0|3.0"))


def test_the_mass_of_a_sar_is_asked_for_each_table(send):
    table = tabbed("Band|SAR (W/kg) // LTE B2|1.2")
    send({"text": table, "answer:column:sar (w/kg)": "sar-1g"}, NEW, commit=True)
    assert services.read(Device.objects.latest("pk").pk).result.verdict == "pass"
    assert "Over which mass" in send({"text": table}, NEW).text


def test_a_note_that_is_not_understood_stops_the_import_until_it_is_answered(send, device):
    form = {"text": f"{RETEST}\nShipping units have a <b>zorblax</b>."}
    page = send(form, commit=True)
    assert "a &lt;b&gt;zorblax&lt;/b&gt;" in page.text and services.read(device.pk).device.version == 1
    ((question, _),) = page.context["questions"]
    send(form | {f"answer:{question.key}": "no"}, commit=True)
    assert services.read(device.pk).device.version == 2


def test_an_answer_about_chains_is_not_remembered_for_a_table_whose_note_raises_the_doubt(send):
    table = tabbed("Mode|MHz|NTX|Power (dBm)|DG (dBi) // 11n|2412|2|20|3 // Powers are per chain.")
    ((question, _),) = send({"text": table}, NEW).context["questions"]
    send({"text": table, f"answer:{question.key}": "total"}, NEW, commit=True)
    assert Device.objects.count() == 2
    ((again, _),) = send({"text": table}, NEW).context["questions"]
    assert (again.key, again.answer) == (question.key, None)
