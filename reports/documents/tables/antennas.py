"""Antennas and gains as a table's cell or a note gives them."""

import re
from collections.abc import Iterable, Sequence

from labmpe.exposure import display
from labmpe.exposure.power.gain import RULES, array_gain_db
from labmpe.exposure.power.radiated import RadiatedPower
from reports.documents.model.ordering import grouped
from reports.documents.model.text import Text, typeset
from reports.documents.tables.presentation import Presentation

N_TX = typeset("N_{TX}")
SUMMING_RULES = ("correlated", "uncorrelated")


def joined_names(shown: Presentation, names: Sequence[str], joint: str = " + ") -> str:
    """All of them, or the first and last of a longer numbered run."""
    if len(names) > 2 and (first := re.fullmatch(r"(.*?)([0-9]{1,3})", names[0])):
        stem, start = first[1], int(first[2])
        if list(names) == [f"{stem}{start + n}" for n in range(len(names))]:
            return shown.words("gain.range", first=names[0], last=names[-1])
    return joint.join(names) or display.NOTHING


def names_repeat(radiated_powers: Iterable[RadiatedPower]) -> bool:
    """Whether it takes their antennas to tell some of these modes apart."""
    alike = grouped(radiated_powers, lambda e: (e.radio.name, e.mode.name, e.mode.configuration, e.band))
    return any(len({radiated.mode.antennas for radiated in same}) > 1 for same in alike.values())


def chain_count(radiated: RadiatedPower) -> str:
    readings = radiated.measurement and radiated.measurement.chains_dbm
    return str(len(radiated.antennas or readings or ()) or display.NOTHING)


def is_declared(radiated: RadiatedPower) -> bool:
    return radiated.gain_dbi is not None and not radiated.antenna_gains_dbi


def is_combined(radiated: RadiatedPower) -> bool:
    return len(radiated.antenna_gains_dbi) > 1


def is_highest_gain(radiated: RadiatedPower) -> bool:
    """Whether its rule takes the highest antenna and adds nothing."""
    return radiated.mode.gain_rule not in SUMMING_RULES and not array_gain_db(radiated.mode)


def rule_name(shown: Presentation, radiated: RadiatedPower) -> str:
    if is_combined(radiated):
        return RULES[radiated.mode.gain_rule].name
    if radiated.gain_dbi is None:
        return shown.words("gain.in_reading")
    return shown.words("gain.declared" if is_declared(radiated) else "gain.one_antenna")


def distinct_gains(radiated_powers: Iterable[RadiatedPower]) -> list[RadiatedPower]:
    """One radiated power for each different way in which a gain comes about."""
    ways = grouped(
        (radiated for radiated in radiated_powers if radiated.gain_dbi is not None),
        lambda e: (e.mode.antennas, is_declared(e), is_combined(e) and e.mode.gain_rule, e.gain_dbi),
    )
    return [same[0] for same in ways.values()]


def gain_calculation(shown: Presentation, radiated: RadiatedPower, *, stacked: bool = False) -> Text:
    """The directional gain of several antennas with the numbers put in, on one line or with a real fraction."""
    mode, gains = radiated.mode, [display.db(gain) for gain in radiated.antenna_gains_dbi]
    count = len(gains)
    if mode.gain_rule in SUMMING_RULES:
        divisor, power = (20, "^{2}") if mode.gain_rule == "correlated" else (10, "")
        terms = [f"10^{{{gain}/{divisor}}}" for gain in gains]
        inner = f"{count} × {terms[0]}" if count > 2 and len(set(terms)) == 1 else " + ".join(terms)
        total = f"({inner}){power}"
        return typeset(rf"10 log \frac{{{total}}}{{{count}}}" if stacked else f"10 log[{total} / {count}]")
    if is_highest_gain(radiated):
        return shown.words("gain.highest")
    spread = f"log({count}/{int(mode.streams)})"
    array = f"10 {spread}" if mode.gain_rule == "beamforming" else f"min(5 {spread}, 3)"
    return f"{display.db(max(radiated.antenna_gains_dbi))} + {array}"
