"""Findings about what was entered: slips of copying and typing. These hold whatever the limit is."""

import re
from collections.abc import Container, Iterator
from decimal import Decimal
from functools import lru_cache
from itertools import groupby

from labmpe.exposure import display, wifi
from labmpe.exposure.checks.frequencies import frequencies_in_ghz, unlikely_frequencies
from labmpe.exposure.errors import quote
from labmpe.exposure.evaluation.schema import Evaluation, Measurement, Mode
from labmpe.exposure.findings import Finding, Place, about_mode
from labmpe.exposure.former import keep_former_names
from labmpe.exposure.physics import NOISE_DB
from labmpe.exposure.power.radiated import RadiatedPower
from labmpe.exposure.regimes import all_regimes
from labmpe.exposure.technologies import technologies_of_radio
from labmpe.messages import say

_CHANNEL_RANGE = re.compile(r"([0-9]{1,3})(?: ?[-–~] ?([0-9]{1,3}))?(?: ?\[[0-9]+\])?")

Readings = tuple[tuple[Decimal | None, ...], ...]


def entry_findings(
    evaluation: Evaluation, radiated_powers: list[RadiatedPower], known_sound: Container[str | None] = ()
) -> Iterator[Finding]:
    """`known_sound` has the ids of modes that have no slip of their own. They are only compared with the others."""
    seen: dict[Readings, dict[str, Place]] = {}
    nearest_cm, is_implant = min(map(evaluation.distance_for, evaluation.regimes)), evaluation.body_part == "implant"
    for path, radio, mode in evaluation.modes():
        if regimes := evaluation.regimes_with(mode):
            place = Place(path, radio, mode)
            if mode.id not in known_sound:
                is_close = (mode.distance_cm or nearest_cm) < display.SHORTEST_MPE_DISTANCE_CM or is_implant
                yield from _frequency_slips(place, mode, regimes, is_close=is_close)
            yield from _copied_values(place, mode, regimes, seen)
        else:
            yield _in_no_regime(evaluation, Place(path, radio, mode), mode)
    yield from _mixed_technologies(evaluation)
    for _, rows in groupby(radiated_powers, key=lambda radiated: id(radiated.mode)):
        yield from _tune_up(list(rows))


def _frequency_slips(place: Place, mode: Mode, regimes: tuple[str, ...], *, is_close: bool) -> Iterator[Finding]:
    yield from _out_of_band(place, mode, regimes)
    if is_802_11 := wifi.is_802_11(place.radio.name, mode.name):
        yield from _channel_mismatches(place, mode, regimes)
    unlikely = list(unlikely_frequencies(place, mode, regimes, is_802_11=is_802_11))
    # From 20 cm, such a frequency is in the near field, which has its own warning.
    yield from unlikely or (frequencies_in_ghz(place, mode, regimes) if is_close else ())


def _in_no_regime(evaluation: Evaluation, place: Place, mode: Mode) -> Finding:
    names = ", ".join(all_regimes()[regime].name for regime in mode.regimes or ())
    fact, advice = say("findings.mode-in-no-regime.fact", standards=names), say("findings.mode-in-no-regime.advice")
    return Finding("mode-in-no-regime", "warning", place, fact, evaluation.regimes, field="regimes", advice=advice)


def _mixed_technologies(evaluation: Evaluation) -> Iterator[Finding]:
    for n, radio in enumerate(evaluation.radios):
        if len(radio.modes) > 1 and len(found := technologies_of_radio(radio)) > 1:
            named = ", ".join(f"{technology} ({quote(mode.name)})" for technology, mode in found.items())
            fact = say("findings.mixed-technologies.fact", modes=named)
            advice = say("findings.mixed-technologies.advice")
            place = Place(f"radios[{n}]", radio)
            yield Finding("mixed-technologies", "warning", place, fact, evaluation.regimes, advice=advice)


def _out_of_band(place: Place, mode: Mode, regimes: tuple[str, ...]) -> Iterator[Finding]:
    if not (band := mode.band_mhz):
        return
    for n, measurement in enumerate(mode.measurements):
        if measurement.mhz and not band[0] <= measurement.mhz <= band[1]:
            fact = say("findings.out-of-band.fact.frequency", band_mhz=display.span(band))
            advice = say("findings.out-of-band.advice")
            yield about_mode("out-of-band", "warning", place.of_measurement(n), regimes, fact, "mhz", advice=advice)
    if mode.channels and (ends := mode.channels.mhz) and not band[0] <= ends[0] <= ends[1] <= band[1]:
        fact = say("findings.out-of-band.fact.channels", mhz=display.span(ends))
        advice = say("findings.out-of-band.advice")
        yield about_mode("out-of-band", "warning", place, regimes, fact, "channels.mhz", advice=advice)


@lru_cache(maxsize=4096)
def _mismatch(channel: str, mhz: float) -> str | None:
    band, number = wifi.band_at(mhz), wifi.channel_number(channel)
    if band is None or number is None or wifi.channel_mhz(band, number) == mhz:
        return None
    if actual := wifi.channel_at(band, mhz):
        return say(
            "findings.channel-mismatch.fact.other-channel", mhz=display.given(mhz), actual=actual, entered=number
        )
    return say("findings.channel-mismatch.fact.off-centre", mhz=display.given(mhz), entered=number)


def _channel_mismatches(place: Place, mode: Mode, regimes: tuple[str, ...]) -> Iterator[Finding]:
    said = set()
    for n, row in enumerate(mode.measurements):
        if row.channel and row.mhz and (fact := _mismatch(row.channel, float(row.mhz))):
            said.add(fact)
            advice = say("findings.channel-mismatch.advice")
            yield about_mode(
                "channel-mismatch", "warning", place.of_measurement(n), regimes, fact, "channel", advice=advice
            )
    listed = mode.channels
    if listed and listed.mhz and (numbers := _CHANNEL_RANGE.fullmatch((listed.numbers or "").strip())):
        first, last = numbers[1], numbers[2] or numbers[1]
        fact = _mismatch(first, float(listed.mhz[0])) or _mismatch(last, float(listed.mhz[1]))
        if fact and fact not in said:
            advice = say("findings.channel-mismatch.advice")
            yield about_mode("channel-mismatch", "warning", place, regimes, fact, "channels.numbers", advice=advice)


def _values(measurement: Measurement) -> tuple[Decimal | None, ...]:
    if chains := measurement.chains_dbm:
        return chains if any(chain is not None for chain in chains) else ()
    keys = (key,) if (key := measurement.reading_key) else measurement.measured_keys
    return tuple(getattr(measurement, each) for each in keys)


def _copied_values(
    place: Place, mode: Mode, regimes: tuple[str, ...], seen: dict[Readings, dict[str, Place]]
) -> Iterator[Finding]:
    readings = tuple(filter(None, map(_values, mode.measurements))) if len(mode.measurements) >= 3 else ()
    if len(readings) < 3 or readings.count(readings[0]) == len(readings):
        return
    by_name = seen.setdefault(readings, {})
    if other := next((earlier for name, earlier in by_name.items() if name != mode.name), None):
        fact = say("findings.copied-values.fact", count=len(readings), other_mode=other.label)
        advice = say("findings.copied-values.advice")
        yield about_mode("copied-values", "warning", place, regimes, fact, "name", advice=advice)
    by_name.setdefault(mode.name, place)


def _tune_up(rows: list[RadiatedPower]) -> Iterator[Finding]:
    mode, regimes = rows[0].mode, rows[0].regimes
    measured = [(row.measured_dbm, row) for row in rows if row.measured_dbm is not None]
    if mode.target_dbm is None or not measured:
        return
    top, bottom = mode.target_dbm + mode.tolerance_db, mode.target_dbm - mode.tolerance_db
    top_dbm = float(top) + NOISE_DB
    for power_dbm, row in measured:
        if power_dbm > top_dbm:
            fact = say("findings.above-tune-up.fact", measured_dbm=display.db(power_dbm), top_dbm=display.given(top))
            advice = say("findings.above-tune-up.advice")
            field = row.measurement.reading_key if row.measurement else None
            yield about_mode("above-tune-up", "warning", row.place, regimes, fact, field, advice=advice)
    highest_dbm = max(power_dbm for power_dbm, _ in measured)
    if mode.tolerance_db and highest_dbm < float(bottom) - NOISE_DB:
        fact = say("findings.below-tune-up.fact", highest_dbm=display.db(highest_dbm), bottom_dbm=display.given(bottom))
        advice = say("findings.below-tune-up.advice")
        yield about_mode(
            "below-tune-up", "warning", rows[0].place.of_mode(), regimes, fact, "target_dbm", advice=advice
        )


keep_former_names(__name__)
