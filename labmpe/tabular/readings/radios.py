"""Which radio each row is in. Modes of one radio are never added up, so two radios taken for one read too low."""

import re
from collections import defaultdict

from labmpe.exposure import wifi
from labmpe.exposure.errors import quote
from labmpe.exposure.technologies import CELLULAR, WIFI, technologies_in, technology_of
from labmpe.messages import say
from labmpe.tabular.columns.measured import NEAR_FIELD_BELOW_MHZ
from labmpe.tabular.ledger import Ledger
from labmpe.tabular.readings.row import Row
from labmpe.tabular.vocabulary import bands, cellular, units
from labmpe.tabular.vocabulary.terms import Term, says
from labmpe.tabular.vocabulary.words import WordRole, read_words

_OF_WIFI = re.compile(r"cck|dsss|ofdm|mcs|mbps|[sm]i[sm]o|cdd|bf|^(a[cx]?|be?|g|n)(?![a-z])", re.IGNORECASE)
_SEPARATE = {"yes": "Yes: they are separate radios, so add them up", "no": "No: they are modes of one radio"}
# "Radio 2", "Module B" or "WLAN 1". "Wi-Fi 6" is a generation, and "WLAN 2.4G" a band.
_UNIT = re.compile(
    r"(?:radio|modem|module?|transmitter|sender|chip|card|coil|spule|[线線]圈|コイル|코일|模[块組组]|モジュール|모듈)"
    r" ?#?(?:[1-9]|(?<= )[a-h])(?![\w.,]| ?g)"
    r"|(?:wlan|wi-?fi) ?#?[1-3](?![\w.,]| ?g)|fcc id:? ?\S+"
    r"|(?:low|high|main|aux|primary|secondary)(?: band)? (?:radio|modem|module)"
)
# Wi-Fi has "Band 1" to "Band 4", and "n20" and "n40".
_WIFI_OR_CELLULAR = re.compile(r"(?:band ?|b)[1-4]|n[24]0", re.IGNORECASE)


def name_technologies(rows: list[Row]) -> None:
    for row in rows:
        row.technology = _technology(row)
        if row.technology == WIFI and _is_of_a_coil(row) and len(row.mode) < 3:  # a charger's "Mode A"
            row.technology = ""
    has_cellular = any(row.technology == CELLULAR for row in rows)
    for row in rows:
        if not row.technology and has_cellular and cellular_band(row):
            row.technology = CELLULAR


def cellular_band(row: Row) -> bands.BandEdges | None:
    """The uplink range of the band that the row's labels name, unless its frequency lies outside."""
    band = cellular.uplink(number) if (number := named_band_number(row)) else None
    return band if band and (not row.mhz or band[0] <= row.mhz <= band[1]) else None


def named_band_number(row: Row) -> str:
    nearest = (
        row.band_label,
        row.mode,
        f"{row.mode} {row.band_label}",
        f"{row.radio} {row.band_label}",
        row.section,
        row.radio,
    )
    named = [*nearest, *row.surroundings[:2]]
    if re.fullmatch(r"\d{1,2}|[ivx]+", row.band_label, re.IGNORECASE):
        named.insert(0, f"band {row.band_label}")
    return next(filter(None, map(cellular.band_number, named)), "")


def _technology(row: Row) -> str:
    at_2_4_ghz = row.family in ("", "2.4 GHz")
    for label in (row.mode, row.band_label, row.section, row.radio, *(found.cell for found in row.conditions.values())):
        if named := technology_of(label):
            return named
    titled = next((found for text in row.surroundings if (found := technologies_in(text))), ())
    by_signal = technology_of(row.mode, at_2_4_ghz=at_2_4_ghz and bool(row.family or not titled))
    by_signal = "" if read_words(row.mode).unknown else by_signal  # "Proprietary GFSK" is not Bluetooth
    is_wifi_band = row.family in ("", "2.4 GHz", "5 GHz", "6 GHz")
    if not by_signal and is_wifi_band and wifi.is_802_11("", row.mode) and titled[:1] in ((), (WIFI,)):
        return WIFI
    # A title says nothing of a mode whose name is not understood: that may be the table's one other radio.
    if by_signal or (len(titled) == 1 and not read_words(row.mode).unknown):
        return by_signal or titled[0]
    is_ambiguous = any(_WIFI_OR_CELLULAR.fullmatch(label) for label in (row.band_label, row.mode)) and not row.mhz
    return CELLULAR if cellular_band(row) and not is_ambiguous and not row.band_label.isdigit() else ""


def group_radios(rows: list[Row], notes: list[str], ledger: Ledger) -> None:
    """Each Wi-Fi band is a radio, all cellular bands are one, and so is each other technology."""
    _divide_named_radios(rows)
    unnamed: dict[str, list[Row]] = defaultdict(list)
    for row in rows:
        if not row.radio:
            row.default_radio = (
                row.technology
                if row.technology not in ("", WIFI)
                else row.family or row.band_label[:200].strip() or "Radio"
            )
            unnamed[row.default_radio].append(row)
    uhf_modes = {row.mode for row in unnamed.get("UHF", ())}
    for row in unnamed.get("433 MHz", ()):  # a land mobile radio's range may span the ISM band
        row.default_radio = "UHF" if row.mode in uhf_modes else row.default_radio
    _part_generations(unnamed.get(CELLULAR, []), notes, ledger)
    chosen = ledger.choices.radios
    for radio, members in unnamed.items():
        free = [row for row in members if not _chosen_for(row, ledger, by_radio=False)]
        _part_unknown_modes(radio, _without_loads(free), ledger)
        _part_named_units(radio, [row for row in free if row.default_radio == radio], ledger)
    for row in rows if chosen else ():
        row.default_radio = row.radio_name
        row.radio = _chosen_for(row, ledger, by_radio=True) or row.radio


def _is_of_a_coil(row: Row) -> bool:
    return bool(row.measured and row.span and row.span[1] < NEAR_FIELD_BELOW_MHZ)


def _without_loads(rows: list[Row]) -> list[Row]:
    """The modes of a charger are its loads, and have many names. "Phone" and "Watch" at two frequencies are coils."""
    has_one_span = len({row.span for row in rows}) == 1
    is_load = (has_one_span or says(row.mode, Term.LOAD) or bool(re.search(r"\d", row.mode)) for row in rows)
    return [row for row, found in zip(rows, is_load, strict=True) if not (found and _is_of_a_coil(row))]


def mode_key(row: Row) -> str:
    """What `TableChoices.radios` knows one mode of one radio by."""
    return f"{row.default_radio or row.radio}: {row.mode or row.band_label}"


def _chosen_for(row: Row, ledger: Ledger, *, by_radio: bool) -> str:
    keys = (mode_key(row), row.mode, row.default_radio if by_radio else "")
    return next((name for key in keys if key and (name := ledger.choices.radios.get(key))), "")


def _divide_named_radios(rows: list[Row]) -> None:
    """A "Technology" column names no radios: its "WLAN" may be two, and its "LTE" and "WCDMA" are one."""
    families: dict[str, set[str]] = defaultdict(set)
    for row in rows:
        families[row.radio].add(row.family)
    for row in rows:
        if row.radio_names_a_technology and (row.technology not in ("", WIFI) or len(families[row.radio]) > 1):
            row.mode = (
                row.mode
                if not technologies_in(row.radio) or technologies_in(row.mode)
                else f"{row.radio} {row.mode}"[:200].strip()
            )
            row.radio = "" if technologies_in(row.radio) else f"{row.radio} {row.family}"[:200].strip()


def _part_unknown_modes(radio: str, rows: list[Row], ledger: Ledger) -> None:
    """A mode that shows no technology may be another radio in the same band."""
    has_wifi = any(row.technology == WIFI for row in rows)
    kinds: dict[str, list[Row]] = defaultdict(list)
    for row in rows:
        words = read_words(row.mode)
        is_foreign = bool(words.unknown) or (has_wifi and words.has(WordRole.SIGNAL) and not _OF_WIFI.search(row.mode))
        kinds[(words.unknown or (row.mode,))[0] if is_foreign and not row.technology else ""].append(row)
    if len(kinds) < 2:
        return
    first = kinds.pop("" if "" in kinds else next(iter(kinds)))[0]
    names = ", ".join(quote(found[0].mode) for found in list(kinds.values())[:4])
    text = say("table-readings.modes-simultaneous", modes=names, other=quote(first.mode or radio))
    if ledger.ask(f"radios:{radio}", text, _SEPARATE, *(found[0].spot for found in kinds.values())) == "yes":
        for found in kinds.values():
            for row in found:
                row.default_radio = f"{found[0].mode} ({radio})"[:200]


def _part_named_units(radio: str, rows: list[Row], ledger: Ledger) -> None:
    """Two modules of one technology in one band, told apart by a title, a banner or an unused column."""
    named: dict[str, list[Row]] = defaultdict(list)
    for row in rows:
        texts = (
            row.mode,
            row.section,
            row.band_label,
            row.position,
            *(found.cell for found in row.conditions.values()),
            *row.surroundings,
        )
        numbered = (match[0] for text in texts if (match := _UNIT.search(units.plain(text))))
        others = (found.cell for found in row.conditions.values() if found.may_name_a_radio)
        banner = row.section if read_words(row.section).unknown and not technologies_in(row.section) else ""
        banner = "" if row.measured and (_is_of_a_coil(row) or says(banner, Term.SIDE, Term.POSITION)) else banner
        named[next(numbered, "") or next(others, "") or banner].append(row)
    if len(named) < 2:
        return
    names = ", ".join(quote(name or radio) for name in list(named)[:4])
    text = say("table-readings.separate-radios", radio=quote(radio), names=names)
    if ledger.ask(f"units:{radio}", text, _SEPARATE, *(found[0].spot for found in named.values())) == "yes":
        for name, found in named.items():
            for row in found if name else ():
                row.default_radio = f"{radio} ({name})"[:200]


def _part_generations(rows: list[Row], notes: list[str], ledger: Ledger) -> None:
    """With dual connectivity, one modem sends LTE and NR at once."""
    of_nr = [
        row for row in rows if re.search(r"(?<![a-z])(nr|n\d+|5g)(?![a-z])", f"{row.mode} {row.band_label}".lower())
    ]
    said = (text for text in {*notes, *(row.labels for row in rows)} if read_words(text).has(WordRole.TOGETHER))
    is_said = any(re.search(r"en-?dc|nsa|\bnr\b|5g\b", text.lower()) for text in said)
    if is_said and 0 < len(of_nr) < len(rows):
        text = say("table-readings.dual-connectivity")
        for row in of_nr if ledger.ask("dual-connectivity", text, _SEPARATE, of_nr[0].spot) == "yes" else ():
            row.default_radio = f"{CELLULAR} (NR)"
