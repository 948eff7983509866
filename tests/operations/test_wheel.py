import re
import shutil
import subprocess
import sys
import sysconfig
import venv

import pdfplumber
import pytest

from tests.installation import CHECKOUT, Installation
from tests.visitor import Visitor

pytestmark = pytest.mark.processes


@pytest.fixture(scope="module")
def installed(tmp_path_factory):
    """The wheel in an environment of its own, which borrows the dependencies and cannot see the checkout."""
    folder = tmp_path_factory.mktemp("wheel")
    subprocess.run([sys.executable, "-m", "hatchling", "build", "-t", "wheel", "-d", folder], cwd=CHECKOUT, check=True)
    venv.create(folder / "venv", symlinks=True)
    pip = [sys.executable, "-m", "pip", "--python", folder / "venv/bin/python"]
    subprocess.run([*pip, "install", "--no-deps", "--no-index", *folder.glob("*.whl")], check=True)
    packages = next(folder.glob("venv/lib/*/site-packages"))
    (packages / "dependencies.pth").write_text(sysconfig.get_path("purelib"))
    shutil.copy(CHECKOUT / "labmpe/examples/d.json", folder)
    with Installation(folder, program=[folder / "venv/bin/labmpe"], cwd=folder, PYTHONPATH="") as lab:
        yield lab


def test_the_wheel_carries_every_page_and_static_file(installed):
    package = next(installed.folder.glob("venv/lib/*/site-packages/labmpe"))
    wanted = [file for folder in ("static", "templates") for file in (CHECKOUT / folder).rglob("*.*")]
    assert wanted
    assert [file for file in wanted if not (package / file.relative_to(CHECKOUT)).exists()] == []


def test_installed_from_a_wheel_it_evaluates_and_renders(installed):
    assert "0.528" in installed.run("evaluate", "d.json").stdout
    installed.run("render", "d.json", "--layout", "sporton", "-o", "d.pdf")
    with pdfplumber.open(installed.folder / "d.pdf") as pdf:
        assert "0.528" in "".join(page.extract_text() for page in pdf.pages)


def test_installed_from_a_wheel_it_serves(installed):
    visitor = Visitor(installed.serve())
    page = visitor.get("/sign-in/").expect(200).text
    assert {visitor.get(file).status for file in re.findall(r'"(/static/[^"]+)"', page)} == {200}
