"""The calculation service: an evaluation in, a result out. docs/calculation.md gives the rules in words.

Each part imports only from those before it:

    physics, display   decibels and the far-field formulas; rounding
    regimes            a TOML file of limits for each regime, and the figures of the other methods
    evaluation         the input: schema, ranges, cross-checks and the JSON file
    findings           a finding: its place, what is wrong and what to do
    power              readings to power, gain and EIRP
    methods            one module for each rule, with its formulas and its working
    colocation         each radio's worst case, and the sums for radios that transmit together
    result, by_regime  the result and its JSON; building it for one regime
    checks             findings about the inputs and about the result
    engine             the whole calculation in order
    working, recalled  the steps behind a figure; the recalled figures that a pass depends on
    advice             what would pass, and the maximum gain

Modules such as `schema` and `exemptions` only keep former names working. New code does not import them.
"""

from labmpe.exposure.engine import evaluate
from labmpe.exposure.errors import BadInput
from labmpe.exposure.evaluation.fileformat import read_evaluation, write_evaluation
from labmpe.exposure.evaluation.schema import Evaluation
from labmpe.exposure.former import keep_former_names
from labmpe.exposure.result import Result

__all__ = ["BadInput", "Evaluation", "Result", "evaluate", "read_evaluation", "write_evaluation"]

keep_former_names(__name__)
