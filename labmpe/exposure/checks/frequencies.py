"""Frequencies that are probably slips: not those of the technology that the names show, or not allowed in a market."""

import re
from collections.abc import Iterator, Sequence
from functools import lru_cache

from labmpe.exposure import display, wifi
from labmpe.exposure.evaluation.schema import Mode
from labmpe.exposure.findings import Finding, Place, about_mode, about_regime
from labmpe.exposure.physics import Span
from labmpe.exposure.power.radiated import band_of
from labmpe.exposure.regimes import all_regimes
from labmpe.exposure.technologies import BLUETOOTH, CELLULAR, WIFI, technologies_in
from labmpe.messages import say

CODE = "unlikely-frequency"

_AT_2_4_GHZ = (2360, 2500)
# Recalled, and wide on purpose: they are to catch a wrong unit or a lost digit, and never decide a verdict.
USUAL_MHZ: dict[str, Sequence[Span]] = {
    WIFI: ((750, 930), _AT_2_4_GHZ, (3650, 3700), (4900, 7125), (42_000, 71_000)),
    BLUETOOTH: (_AT_2_4_GHZ,),
    "Zigbee": ((750, 960), _AT_2_4_GHZ),
    "Thread": ((750, 960), _AT_2_4_GHZ),
    "LoRa": ((137, 2500),),
    "Z-Wave": ((860, 930),),
    "Sigfox": ((860, 930),),
    "DECT": ((900, 2500),),
    "NFC": ((13, 14.1),),
    "UWB": ((3000, 10_600),),
    CELLULAR: ((380, 7125), (24_000, 71_000)),
}
# 802.11af uses television channels, and 802.11p the road-traffic band. Other rules hold for both.
_OTHER_802_11 = re.compile(r"11 ?(?:af|p|bd)(?![a-z])|dsrc|v2x", re.IGNORECASE)
# Common bands, typed in GHz. Chargers do use 6.78 MHz, so the last two leave that out.
_IN_GHZ = ((0.433, 0.435), (0.69, 0.96), (1.7, 2.7), (3.3, 4.2), (5.15, 6.76), (6.8, 7.125))


def frequencies_in_ghz(place: Place, mode: Mode, regimes: tuple[str, ...]) -> Iterator[Finding]:
    """For a close mode with a power, whatever its name. Thresholds are far higher at such low frequencies."""
    band = band_of(mode)
    has_power = mode.target_dbm is not None or any(each.reading_key for each in mode.measurements)
    if band and has_power and not _outside(band, _IN_GHZ):
        fact = say("findings.unlikely-frequency.fact.ghz", band=display.span(band))
        advice = say("findings.unlikely-frequency.advice.unit")
        yield about_mode(CODE, "warning", place, regimes, fact, "band_mhz" if mode.band_mhz else "mhz", advice=advice)


def unlikely_frequencies(place: Place, mode: Mode, regimes: tuple[str, ...], *, is_802_11: bool) -> Iterator[Finding]:
    """At most one for the technology, and one for each regime."""
    if _OTHER_802_11.search(mode.name):
        return
    measured = {float(each.mhz): n for n, each in enumerate(mode.measurements) if each.mhz}
    ends = list(map(float, mode.band_mhz or ()))
    if not is_802_11 or _outside([*ends, *measured], USUAL_MHZ[WIFI]):
        yield from _of_another_technology(place, mode, regimes, ends, measured, is_802_11=is_802_11)
    if is_802_11:
        yield from _not_in_market(place, regimes, measured)


def _outside(frequencies: Sequence[float], spans: Sequence[Span]) -> list[float]:
    outside = []
    for mhz in frequencies:
        for low, high in spans:
            if low <= mhz <= high:
                break
        else:
            outside.append(mhz)
    return outside


def _with_others(fact: str, count: int) -> str:
    return f"{fact} {say('findings.unlikely-frequency.fact.others', count=count)}" if count else fact


def _of_another_technology(
    place: Place,
    mode: Mode,
    regimes: tuple[str, ...],
    ends: list[float],
    measured: dict[float, int],
    *,
    is_802_11: bool,
) -> Iterator[Finding]:
    # A bare "A" or "B" is 802.11 only as the name of a mode, and only if its radio is named for nothing else.
    named = technologies_in(f"mode {mode.name}") or technologies_in(f"radio {place.radio.name}")
    is_802_11 = is_802_11 and (not named or WIFI in named)
    technologies = list(dict.fromkeys([WIFI, *named] if is_802_11 else named))
    if not technologies or not all(each in USUAL_MHZ for each in technologies):
        return
    spans = [span for each in technologies for span in USUAL_MHZ[each]]
    if _outside(ends, spans):
        mhz, others, field = display.span((ends[0], ends[1])), 0, "band_mhz"
    elif outside := _outside(list(measured), spans):
        mhz, others, field = display.given(outside[0]), len(outside) - 1, "mhz"
        place = place.of_measurement(measured[outside[0]])
    else:
        return
    fact = say(
        "findings.unlikely-frequency.fact.technology",
        count=len(technologies),
        technologies=", ".join(technologies),
        mhz=mhz,
    )
    advice = say("findings.unlikely-frequency.advice.unit")
    yield about_mode(CODE, "warning", place, regimes, _with_others(fact, others), field, advice=advice)


def _not_in_market(place: Place, regimes: tuple[str, ...], measured: dict[float, int]) -> Iterator[Finding]:
    """Only measured channels count. A band's ends are often rounded outwards, and it may span a gap."""
    outside: dict[str, list[float]] = {}
    for mhz in measured:
        for regime in _regimes_without(mhz, regimes):
            outside.setdefault(regime, []).append(mhz)
    for regime, frequencies in outside.items():
        fact = say(
            "findings.unlikely-frequency.fact.market",
            region=all_regimes()[regime].region,
            mhz=display.given(frequencies[0]),
        )
        fact = _with_others(fact, len(frequencies) - 1)
        advice = say("findings.unlikely-frequency.advice.market")
        first = place.of_measurement(measured[frequencies[0]])
        yield about_regime(CODE, "warning", first, regime, fact, "mhz", advice=advice)


@lru_cache(maxsize=4096)
def _regimes_without(mhz: float, regimes: tuple[str, ...]) -> tuple[str, ...]:
    if not wifi.band_at(mhz):
        return ()
    return tuple(name for name in regimes if (bands := all_regimes()[name].wifi_mhz) and _outside([mhz], bands))
