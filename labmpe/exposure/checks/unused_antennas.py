"""A report lists every antenna. One that no mode uses must not have more gain than what was evaluated."""

from collections.abc import Iterator

from labmpe.exposure import display
from labmpe.exposure.errors import quote
from labmpe.exposure.evaluation.schema import Antenna, Evaluation
from labmpe.exposure.findings import Finding, about_mode
from labmpe.exposure.former import keep_former_names
from labmpe.exposure.physics import NOISE_DB
from labmpe.exposure.power.gain import BandGain
from labmpe.exposure.power.radiated import RadiatedPower
from labmpe.messages import say


def unused_antennas(evaluation: Evaluation, radiated_powers: list[RadiatedPower]) -> Iterator[Finding]:
    """One warning for each radio, at its first mode that such an antenna would give more gain."""
    used = {name for _, _, mode in evaluation.modes() for name in mode.antennas}
    if not (unused := [antenna for antenna in evaluation.antennas if antenna.gains and antenna.name not in used]):
        return
    warned = set()
    for radiated in radiated_powers:
        if radiated.radio.name not in warned and (higher := list(_with_more_gain(unused, radiated))):
            warned.add(radiated.radio.name)
            fact = say("findings.antenna-not-evaluated.fact", count=len(higher), antennas=", ".join(higher))
            place, advice = radiated.place.of_mode(), say("findings.antenna-not-evaluated.advice")
            yield about_mode("antenna-not-evaluated", "warning", place, radiated.regimes, fact, "name", advice=advice)


def _with_more_gain(antennas: list[Antenna], radiated: RadiatedPower) -> Iterator[str]:
    if (evaluated_dbi := max(radiated.antenna_gains_dbi, default=radiated.gain_dbi)) is None:
        return
    for antenna in antennas:
        dbi = BandGain(antenna, radiated.band).highest_dbi
        if dbi is not None and dbi > evaluated_dbi + NOISE_DB:
            yield f"{quote(antenna.name)} ({display.db(dbi)} dBi)"


keep_former_names(__name__)
