"""A former name of `by_regime`, kept for programs that import it."""

from labmpe.exposure.by_regime import *  # noqa: F403
from labmpe.exposure.former import keep_former_names

keep_former_names(__name__, now_in=("display", "findings", "regimes.limits"))
