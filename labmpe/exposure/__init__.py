"""The calculation service: an evaluation in, a result out. docs/calculation.md gives the rules in words."""

from labmpe.exposure.engine import evaluate
from labmpe.exposure.errors import BadInput
from labmpe.exposure.fileformat import read_evaluation, write_evaluation
from labmpe.exposure.result import Result
from labmpe.exposure.schema import Evaluation

__all__ = ["BadInput", "Evaluation", "Result", "evaluate", "read_evaluation", "write_evaluation"]
