"""How much stronger a loop antenna's field can be than the far-field formula gives.

A field strength is carried inwards as 1/r. Inside λ/2π the magnetic field of a small loop rises as 1/r³. So from R in
to d, the true field can be (R/d)² times as strong, and the ratio (R/d)⁴ times as high.
"""

from labmpe.exposure import physics
from labmpe.exposure.former import keep_former_names
from labmpe.exposure.power.radiated import RadiatedPower

LOOPS_BELOW_MHZ = 30


def reach_cm(radiated: RadiatedPower) -> float:
    """R: the lesser of the reading's distance and λ/2π. It is 0 for a row that is no field strength below 30 MHz."""
    if radiated.radiated_dbm is None or radiated.span[0] >= LOOPS_BELOW_MHZ:
        return 0.0
    reading = radiated.measurement
    if reading is None or reading.field_dbuv_m is None or reading.field_distance_m is None:
        return 0.0
    return min(float(reading.field_distance_m) * 100, physics.reactive_field_cm(radiated.span))


def ratio_factor(reach_cm: float, distance_cm: float) -> float:
    """Never under 1: further out than R, the far-field figure stands."""
    return max(reach_cm / distance_cm, 1) ** 4


keep_former_names(__name__)
