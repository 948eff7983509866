"""A former name of `power.radiated`, kept for programs that import it."""

from labmpe.exposure.power.radiated import *  # noqa: F403
