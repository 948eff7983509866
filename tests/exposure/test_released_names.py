"""Programs and layout files that were written against a release keep working."""

import inspect
import subprocess
import sys
from dataclasses import replace
from functools import reduce
from importlib import import_module
from pathlib import Path

import pytest
from pytest import approx

from labmpe.exposure import exemptions, judge, working
from labmpe.exposure.result import Result
from tests.exposure.builders import run, simple
from tests.released.list_names import ROOTS, modules_of

LISTS = sorted((Path(__file__).parents[1] / "released").glob("*/*-names.txt"))


def has(owner, name):
    declared = (getattr(owner, key, ()) for key in ("__dataclass_fields__", "model_fields"))
    annotated = (inspect.get_annotations(base) for base in getattr(owner, "__mro__", ()))
    return any(name in names for names in (*declared, *annotated)) or hasattr(owner, name)


def takes(function, keyword):
    renamed = getattr(function.__init__ if inspect.isclass(function) else function, "former_keywords", {})
    return renamed.get(keyword, keyword) in inspect.signature(function).parameters


@pytest.mark.parametrize("file", LISTS, ids=lambda file: f"{file.parent.name}-{file.stem}")
def test_every_released_name_is_still_there(file):
    root, parts = ROOTS[file.stem.removesuffix("-names")]
    assert modules_of(root, parts)  # A package has its submodules as names once they are imported.
    missing = []
    for line in file.read_text(encoding="utf-8").splitlines()[1:]:
        path, _, names = line.partition(": ")
        module, *inside = path.removesuffix("()").replace(" ", ":").split(":")
        owner = import_module(f"{root}.{module}".rstrip("."))
        owner = reduce(getattr, inside[0].split("."), owner) if inside else owner
        check = takes if path.endswith("()") else has
        missing += [f"{path}: {name}" for name in names.split() if not check(owner, name)]
    assert missing == []


def test_both_releases_have_their_lists():
    assert {file.parent.name for file in LISTS} >= {"a73eb03", "b4d389f"}


def test_a_former_attribute_or_keyword_is_the_same_thing_as_todays():
    result = run(simple(20, 2437, 3))
    (regime_result,) = result.regimes
    (row,) = regime_result.rows
    assert row.emission is row.radiated and row.emission.eirp_dbm == 23
    assert result.emissions is result.radiated_powers
    assert Result(evaluation=result.evaluation, emissions=[], regimes=[], findings=[]).radiated_powers == []
    (radio,) = regime_result.radios.values()
    assert row.judged and radio.all_judged and radio.judged_ratio == row.ratio
    assert working.regime_working(judged=regime_result) == working.regime_working(regime_result)
    assert judge.judge(result.evaluation, regime_result.regime, emissions=result.emissions).ratio == row.ratio
    other = replace(row.emission, eirp_dbm=30)
    assert replace(row, emission=other).radiated is other
    row.emission = other
    assert row.radiated is other
    assert working.eirp_steps(emission=other) == working.eirp_steps(other)


def test_a_former_module_gives_its_names_to_an_import_of_all():
    names = {}
    exec("from labmpe.exposure.power.emissions import *", names)
    (found,), _ = names["work_out_emissions"](run(simple(20, 2437, 3)).evaluation)
    assert isinstance(found, names["Emission"]) and found.eirp_dbm == 23


def test_a_former_module_needs_no_import_of_its_own():
    program = "import labmpe.exposure as e; print(e.schema.Evaluation is e.Evaluation, hasattr(e, 'nothing'))"
    assert subprocess.check_output([sys.executable, "-c", program], text=True).split() == ["True", "False"]


def test_a_former_function_gives_what_it_gave():
    tests = exemptions.SCHEMES["fcc"](2.0, 1.0, (2480, 2480), 0.5)
    assert [tuple(test) for test in tests] == [
        ("1mw", "P", 2, 1),
        ("sar-based", "greater of P and ERP", 2, approx(2.7172, rel=1e-4)),
    ]
    (row,) = run(simple(3, 2480, -3), distance_cm=0.5).regimes[0].rows
    assert (row.exemption.route, row.exemption.holds, row.exemption_scheme) == ("sar-based", True, "fcc")
    assert row.fraction == row.exemption_tests[1].fraction == approx(1.9953 / 2.7172, rel=1e-4)
