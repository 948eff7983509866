"""When MPE may judge a portable device under 47 CFR 2.1093(d), such as a hand-held radar.

The figures are in regimes/rules/fcc-above-10-ghz.toml.
"""

from labmpe.exposure import physics
from labmpe.exposure.methods.row import Row
from labmpe.exposure.methods.rule import CloseMpe, Rule
from labmpe.exposure.regimes.thresholds import Thresholds


def build(data: Thresholds, clause: str, standing: str) -> Rule:
    return Rule(data, clause, tuple(data.sources.values()), close_mpe=HighFrequencyMpe(clause, **data.figures))


class HighFrequencyMpe(CloseMpe):
    def __init__(self, clause: str, above_mhz: float, least_gain_dbi: float) -> None:
        self.clause, self.above_mhz, self.least_gain_dbi = clause, above_mhz, least_gain_dbi
        self.statement = (
            f"under 20 cm, the power density shows compliance for a transmitter wholly above {above_mhz / 1000:g} GHz, "
            f"at a distance of at least λ/2π, with no gain below {least_gain_dbi} dBi. It is not for an implant."
        )

    def allows(self, row: Row) -> bool:
        """Over the limit, the far-field formula may overstate the exposure so near, so it does not fail the row."""
        radiated = row.radiated
        gains_dbi = (*radiated.antenna_gains_dbi, *([] if radiated.gain_dbi is None else [radiated.gain_dbi]))
        return (
            radiated.span[0] > self.above_mhz
            and row.conditions.use.body_part != "implant"
            and row.distance_cm >= physics.reactive_field_cm(radiated.span)
            and all(gain >= self.least_gain_dbi - physics.NOISE_DB for gain in gains_dbi)
            and row.ratio is not None
            and row.ratio <= 1
        )
