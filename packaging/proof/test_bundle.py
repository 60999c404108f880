"""What the archive holds, and that the proof's isolation is real."""

import re
import shlex
import sys
from pathlib import Path

from build import unpacked_size
from standalone import ROOT, linux_only, private_mounts, unavailable

import tailcore


def test_the_checkout_and_its_python_are_out_of_reach(program):
    if not private_mounts():
        unavailable("This system allows no private mounts.")
    stdlib = Path(re.__file__)
    for path in (ROOT / "run.py", Path(sys.executable), stdlib, Path(tailcore.__file__)):
        assert path.stat().st_size
        program.run("-s", path, program="test", status=1)
    program.run("-s", "claims.xlsx", program="test")
    assert program.run(program="env") == ("", "")


@linux_only
def test_size(archive, bundle):
    assert unpacked_size(bundle) <= 250e6
    assert archive.stat().st_size <= 100e6


def test_version(program):
    assert program.run("--version") == (f"tailgui {tailcore.__version__}\n", "")


def test_the_notices_name_what_is_bundled_and_nothing_optional_is(bundle):
    notices = (bundle / "NOTICES.txt").read_text(encoding="utf-8")
    titles = re.findall(r"^=+\n(\S+).*\n=+$", notices.lower().replace("_", "-"), re.MULTILINE)
    required = {"python", "numpy", "scipy", "matplotlib", "pyside6-essentials", "python-calamine"}
    assert required | {"reportlab", "pypdf", "lgpl-3.0", "gpl-3.0"} <= set(titles)
    assert not {"rpy2", "pandas", "dask", "distributed", "tailestim", "pytest"} & set(titles)
    assert not list(bundle.rglob("*readline*"))
    assert "MIT License" in (bundle / "LICENSE.txt").read_text()


@linux_only
def test_the_menu_entry_starts_the_program(program):
    program.run(program=program.bundle / "add-to-menu.sh", HOME=str(program.home))
    entry = (program.home / ".local/share/applications/tailgui.desktop").read_text()
    fields = dict(line.split("=", 1) for line in entry.splitlines()[1:])
    command, placeholder = shlex.split(fields["Exec"])
    assert placeholder == "%f"
    assert program.run("--version", program=command)[0].startswith("tailgui ")
    assert Path(fields["Icon"]).read_text().startswith("<svg")
