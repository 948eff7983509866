"""The FILE argument and the options that override it, shared by `evaluate` and `render`."""

import argparse
from collections.abc import Callable
from decimal import Decimal
from pathlib import Path

from labmpe.exposure import BadInput, Evaluation, read_evaluation
from labmpe.exposure.fileformat import MOST_BYTES
from labmpe.exposure.numbers import parse_number
from labmpe.exposure.overrides import override
from labmpe.exposure.quantities import DISTANCE, Quantity
from labmpe.exposure.regimes import ENVIRONMENT_NAMES, all_regimes


def _number(quantity: Quantity) -> Callable[[str], Decimal]:
    def parse(text: str) -> Decimal:
        try:
            return parse_number(text, quantity)
        except ValueError as error:
            raise argparse.ArgumentTypeError(str(error)) from None

    return parse


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("file", metavar="FILE", type=Path, help="an evaluation file")
    parser.add_argument("--regime", action="append", choices=all_regimes(), help="judge by this regime; repeats")
    parser.add_argument("--environment", choices=ENVIRONMENT_NAMES)
    parser.add_argument("--distance-cm", type=_number(DISTANCE), metavar="CM", help="replaces every distance in FILE")


def load(options: argparse.Namespace) -> Evaluation:
    try:
        with options.file.open("rb") as file:
            content = file.read(MOST_BYTES + 1)
    except OSError as error:
        raise BadInput.at(str(options.file), f"cannot be read ({error.strerror})") from None
    evaluation = read_evaluation(content)
    return override(
        evaluation, regimes=options.regime, environment=options.environment, distance_cm=options.distance_cm
    )
