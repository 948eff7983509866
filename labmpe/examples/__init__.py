"""Example devices, built from the figures of five published exposure appendices."""

import tomllib
from functools import cache
from importlib.resources import files
from typing import Any

from labmpe.exposure import Evaluation, read_evaluation


@cache
def all_examples() -> dict[str, Evaluation]:
    return {key: read_evaluation(files(__name__).joinpath(f"{key}.json").read_bytes()) for key in "abcde"}


@cache
def published() -> dict[str, dict[str, Any]]:
    """By example: `about` (what it shows), `source`, and the figures that its report prints."""
    return tomllib.loads(files(__name__).joinpath("published.toml").read_text(encoding="utf-8"))
