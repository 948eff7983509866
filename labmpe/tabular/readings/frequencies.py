"""The frequency and band of rows that do not state them."""

import re
from collections import defaultdict
from decimal import Decimal
from functools import cache

from labmpe.exposure import display, wifi
from labmpe.exposure.errors import quote
from labmpe.exposure.technologies import CELLULAR, WIFI
from labmpe.messages import say
from labmpe.tabular.ledger import Ledger
from labmpe.tabular.readings.radios import cellular_band, name_technologies, named_band_number
from labmpe.tabular.readings.row import Row
from labmpe.tabular.shapes.panes import Pane
from labmpe.tabular.vocabulary import bands, cellular
from labmpe.tabular.vocabulary.bands import BandEdges
from labmpe.tabular.vocabulary.words import WordRole, read_words


def settle_frequencies(rows: list[Row], ledger: Ledger) -> None:
    by_mode: dict[tuple[str, str, tuple[str, ...]], list[Row]] = defaultdict(list)
    only_span = cache(_only_span)
    name_technologies(rows)
    _ask_about_band_numbers(rows, ledger)
    for row in rows:
        row.mhz = row.mhz or _channel_as_frequency(row)
        if not row.mhz and bands.channel_number(row.channel):
            by_mode[row.radio, row.mode, row.surroundings].append(row)
    for siblings in by_mode.values():
        _from_channels(siblings, ledger)
    for row in rows:
        if row.measured and not row.span and row.technology != CELLULAR and not ledger.choices.band_mhz:
            _take_stated_span(row, only_span(row.pane))
        if row.technology == CELLULAR:
            _doubt_outside_band(row, ledger)
        stated = [ledger.choices.band_mhz, *map(bands.range_in, (row.mode, *row.surroundings))]
        stated += [cellular_band(row)] if row.technology == CELLULAR else []
        row.band = row.band or next((band for band in stated if band and _holds(band, row)), None)
        if not row.mhz and not row.band:
            row.band = _named_band(row)
            if row.band:
                name, mhz = row.mode or row.band_label or row.radio, display.span(row.band)
                if name:
                    ledger.note("", say("table-readings.whole-band-of-mode", mode=quote(name), mhz=mhz))
                else:
                    ledger.note("", say("table-readings.whole-band", mhz=mhz))
        if row.mhz and row.mhz < 50 and is_wifi(row):
            ledger.refuse(row.place, say("table-readings.no-wifi-at-frequency", mhz=display.given(row.mhz)), row.spot)
    name_technologies(rows)  # a modulation tells more once its band is known


def _ask_about_band_numbers(rows: list[Row], ledger: Ledger) -> None:
    """Wi-Fi's bands go up to 8, and 24, 60 and 77 may be gigahertz."""
    bare = [row for row in rows if row.band_label.isdigit() and not row.technology and not row.span]
    is_possible = all(map(named_band_number, bare)) and any(int(row.band_label) > 8 for row in bare)
    if is_possible and not ledger.choices.band_mhz:
        text, options = say("table-readings.cellular-band-numbers"), {"yes": "Yes", "no": "No"}
        for row in bare if ledger.ask("band-numbers", text, options, bare[0].spot) == "yes" else ():
            row.band_label = f"Band {row.band_label}"
            row.technology = CELLULAR


def _take_stated_span(row: Row, of_the_sheet: BandEdges | None) -> None:
    """A charger's frequency often stands in a title, and only once for several tables."""
    labels = (row.position, row.mode, row.band_label, *row.surroundings)
    nearest = (span for text in labels if not read_words(text).has(WordRole.LIMIT) and (span := bands.span_in(text)))
    if (span := next(nearest, None) or of_the_sheet) and (span[1] < 1000 or not _named_band(row)):
        row.set_span(span)


def _only_span(pane: Pane) -> BandEdges | None:
    lines = [*pane.above, *(line for block in pane.blocks for line in (*block.titles, *block.header))]
    lines += [line for block in pane.blocks for line in block.lines if len(line.filled()) == 1]
    texts = [re.sub(r"[(\[](\w+)[)\]][ :·]+([\d.,~– -]+)", r"\2 \1", line.text) for line in lines]
    spans = {span for text in texts if not read_words(text).has(WordRole.LIMIT) and (span := bands.span_in(text))}
    return spans.pop() if len(spans) == 1 else None


def _doubt_outside_band(row: Row, ledger: Ledger) -> None:
    """It may be the downlink, a nominal frequency or a channel number. The uplink can have a lower limit."""
    if (
        not (number := named_band_number(row))
        or not row.span
        or bands.overlap(uplink := cellular.uplink(number), row.span)
    ):
        return
    if row.mhz and row.mhz.to_integral() == row.mhz and cellular.band_number(f"gsm {row.mhz:.0f}") == number:
        answer: str | None = "band"  # 850 and 1800 name a band
    else:
        name = quote(row.band_label if cellular.band_number(row.band_label) else row.mode or row.band_label)
        text = say(
            "table-readings.outside-uplink",
            band=name,
            uplink_mhz=display.span(uplink),
            table_mhz=display.span(row.span),
        )
        options = {"band": "Use the range and the cap of each such band", "table": "The table is right: use no cap"}
        answer = ledger.ask("outside-band", text, options, row.spot)
    if answer == "band":
        row.mhz, row.band = None, uplink


def is_wifi(row: Row) -> bool:
    return row.technology == WIFI


def _channel_as_frequency(row: Row) -> Decimal | None:
    """Many labs write a frequency under "Channel". A cellular channel number can look like one."""
    if mhz := bands.split_frequency(row.channel)[1]:
        return mhz
    if not re.fullmatch(r"[1-9]\d\d{1,2}\.\d{1,4}|[1-9]\d{3}", row.channel):
        return None
    mhz = Decimal(row.channel)
    is_short_range = is_wifi(row) or row.technology not in ("", CELLULAR)
    return mhz if "." in row.channel or (is_short_range and bands.is_wifi_frequency(mhz)) else None


def _holds(band: BandEdges, row: Row) -> bool:
    if row.mhz:
        return band[0] <= row.mhz <= band[1]
    named = None if row.technology == CELLULAR else bands.named_in(f"{row.band_label} {row.mode} {row.radio}")
    return not named or (named[0] <= band[1] and band[0] <= named[1])


def _named_band(row: Row) -> BandEdges | None:
    if row.technology == CELLULAR:  # Its "5G" is a generation.
        return None
    return next(filter(None, map(bands.named_in, (row.band_label, row.mode, row.radio, *row.surroundings))), None)


def _band_hint(row: Row, ledger: Ledger) -> str | None:
    nearest = (
        bands.range_in(text) or bands.named_in(text)
        for text in (row.band_label, row.mode, row.radio, *row.surroundings)
    )
    band = row.band or next(filter(None, nearest), None) or ledger.choices.band_mhz
    return wifi.band_at(float(bands.middle(band))) if band else None


def _from_channels(rows: list[Row], ledger: Ledger) -> None:
    """Channels 1 to 13 and 149 to 177 exist at 6 GHz as well; a label or the mode's other channels may settle which."""
    numbers = {row: bands.channel_number(row.channel) or 0 for row in rows}
    if not is_wifi(rows[0]) and not _said_to_be_wifi(rows[0], ledger):
        return
    candidates = {row: bands.wifi_bands(number, row.mode) for row, number in numbers.items()}
    certain = {found[0] for found in candidates.values() if len(found) == 1}
    for row, found in candidates.items():
        if not found:
            ledger.refuse(row.place, say("table-readings.not-a-wifi-channel", channel=quote(row.channel)), row.spot)
            continue
        hint = _band_hint(row, ledger)
        if hint == "6" and numbers[row] % 2:
            found = [*found, "6"]
        likely = [hint] if hint in found else [band for band in found if band in certain or len(found) == 1]
        if band := likely[0] if len(likely) == 1 else _ask_band(row, found, ledger):
            row.mhz = bands.wifi_mhz(band, numbers[row])


def _said_to_be_wifi(row: Row, ledger: Ledger) -> bool:
    is_other = (
        row.technology
        or not wifi.is_802_11(f"WLAN {row.radio}", row.mode)
        or (row.radio and not wifi.is_802_11(row.radio, "n"))
    )
    if is_other or row.band or ledger.choices.band_mhz or _named_band(row):
        return False
    text = (
        say("table-readings.only-channels-of-mode", mode=quote(row.mode))
        if row.mode
        else say("table-readings.only-channels")
    )
    options = {"yes": "Yes", "no": "No: I will give the band or the frequencies"}
    return (
        ledger.ask(f"wifi:{row.mode}", text, options, row.spot, remedy=say("table-readings.add-frequency-column"))
        == "yes"
    )


def _ask_band(row: Row, found: list[str], ledger: Ledger) -> str | None:
    options = {band: f"{band} GHz" for band in found}
    text = say(
        "table-readings.channel-in-several-bands",
        channel=quote(row.channel),
        mode=quote(row.mode or "802.11"),
        bands=", ".join(options.values()),
    )
    key = f"band:{row.radio}:{row.mode}:{'/'.join(row.surroundings[:1])}:{found[0]}"
    remedy = say("table-readings.add-band-column")
    return ledger.ask(key, text, options, row.spot, remedy=remedy)
