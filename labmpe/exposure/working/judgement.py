"""Former names of the steps in `methods.mpe` and `working.max_gain`, kept for programs that import them."""

from labmpe.exposure.former import keep_former_names
from labmpe.exposure.methods import mpe
from labmpe.exposure.methods.mpe import min_distance_step as min_distance_step
from labmpe.exposure.result import RegimeResult, Row
from labmpe.exposure.steps import Step
from labmpe.exposure.working.max_gain import max_gain_steps as max_gain_steps


def density_step(regime_result: RegimeResult, row: Row) -> Step:
    return mpe.density_step(row)


def limit_steps(regime_result: RegimeResult, row: Row) -> list[Step]:
    return mpe.limit_steps(row)


def ratio_step(regime_result: RegimeResult, row: Row) -> Step:
    return mpe.ratio_step(row)


keep_former_names(__name__, now_in=("methods.mpe", "working.max_gain"))
