"""Run tailgui from a checkout, in an environment of its own that is made on first use.

python3 run.py [ARGUMENTS]        tailgui itself: the window, or a command such as fit
python3 run.py test [ARGUMENTS]   the tests, with everything that they need
python3 run.py lint               ruff, mypy and import-linter
python3 run.py python ARGUMENTS   Python in the development environment
"""

import hashlib
import os
import re
import shutil
import subprocess
import sys
import venv
from pathlib import Path

ROOT = Path(__file__).resolve().parent
ENVIRONMENT = ROOT / ".venv"
PROGRAMS = "Scripts" if os.name == "nt" else "bin"
SYSTEM_PACKAGES = ROOT / "packaging" / "debian"


def call(*command: "str | Path") -> None:
    """Run a set-up step. It reports on standard error, so that results alone go to output."""
    if subprocess.call(command, stdout=sys.stderr):
        sys.exit(f"This step failed: {' '.join(map(str, command))}")


def require_recent_python() -> None:
    if sys.version_info < (3, 11):  # noqa: UP036 - this runs before anything is installed
        sys.exit("tailgui needs Python 3.11 or later.")


def missing_packages(*lists: str) -> list[str]:
    """Of the Debian packages in those lists. Other systems' are named where they are needed."""
    if not shutil.which("dpkg-query"):
        return []
    # Newer systems have renamed some, and provide the old names.
    query = ["dpkg-query", "--show", "--showformat=${db:Status-Status} ${Package} ${Provides}\n"]
    listed = subprocess.run(query, capture_output=True, text=True).stdout.splitlines()
    installed = re.split("[ ,]", " ".join(x for x in listed if x.startswith("installed ")))
    lines = (line for name in lists for line in (SYSTEM_PACKAGES / name).read_text().splitlines())
    wanted = (package for line in lines for package in line.partition("#")[0].split())
    return [package for package in wanted if package not in installed]


def install_system_packages(*lists: str, optional: bool = False) -> None:
    """Installs as root or in CI. A person's own machine is theirs to change, so it only tells."""
    missing = missing_packages(*lists)
    if not missing:
        return
    is_root = os.geteuid() == 0
    if not is_root and not os.environ.get("CI"):
        advice = f"System packages are missing; run: sudo apt-get install {' '.join(missing)}"
        if not optional:
            sys.exit(advice)
        print(advice, file=sys.stderr)
        return
    apt = [*([] if is_root else ["sudo"]), "env", "DEBIAN_FRONTEND=noninteractive", "apt-get"]
    call(*apt, "update", "-qq")
    call(*apt, "install", "-y", "-qq", "--no-install-recommends", *missing)


def install_environment(*extras: str, folder: Path = ENVIRONMENT) -> Path:
    """Returns the folder of the environment's programs."""
    programs, stamp = folder / PROGRAMS, folder / "installed.txt"
    place = os.fsencode(ROOT) + b" "
    state = place + hashlib.sha256((ROOT / "pyproject.toml").read_bytes()).hexdigest().encode()
    done = stamp.read_bytes() if stamp.exists() else b""
    present = re.findall(r"[\w-]+", done[len(state) :].decode()) if done.startswith(state) else None
    if present is not None and set(extras) <= set(present):
        return programs
    print(f"Installing tailgui into {folder}; this happens once.", file=sys.stderr)
    # An environment that works is kept: it may be the user's own, or be running this script.
    moved = bool(done) and not done.startswith(place)
    try:
        if moved or not shutil.which("pip", path=programs):
            venv.create(folder, with_pip=True, clear=moved)
    except (subprocess.CalledProcessError, SystemExit):
        sys.exit("This Python cannot make environments; run: sudo apt-get install python3-venv")
    wanted = f"{ROOT}[{','.join(extras)}]" if extras else ROOT
    try:
        call(programs / "python", "-m", "pip", "install", "--quiet", "--editable", wanted)
    finally:
        spell_paths_in_ascii(folder)
    stamp.write_bytes(state + f"[{','.join(sorted({*extras, *(present or ())}))}]".encode())
    return programs


def spell_paths_in_ascii(environment: Path) -> None:
    """Hatchling writes the path in UTF-8, but Python before 3.13 reads the locale's encoding."""
    for pattern in ("Lib/site-packages/*tailgui*.pth", "lib/*/site-packages/*tailgui*.pth"):
        for file in environment.glob(pattern):
            if not (paths := file.read_text(encoding="utf-8")).isascii():
                file.write_text(f"import sys; sys.path += {paths.splitlines()!a}\n")


def rpy2_extras() -> list[str]:
    """Each rpy2 works with only some versions of R, and none installs without R."""
    if not (rscript := shutil.which("Rscript")):
        return []
    asked = subprocess.run([rscript, "--version"], capture_output=True)
    found = re.search(rb"(\d+)\.(\d+)\.\d", asked.stdout + asked.stderr)
    if not found:
        return []
    return ["r" if (int(found[1]), int(found[2])) < (4, 5) else "r-new"]


def lint() -> int:
    programs = install_environment("dev")
    checks = (["ruff", "check"], ["ruff", "format", "--check"], ["mypy"], ["lint-imports"])
    return max(subprocess.call([programs / name, *flags], cwd=ROOT) for name, *flags in checks)


def development_environment(*extras: str) -> Path:
    """Outside CI, what needs a missing R or rpy2 is skipped, so neither stops the rest."""
    install_system_packages("window.txt", "development.txt", optional=True)
    try:
        programs = install_environment("dev", *extras, *rpy2_extras())
    except SystemExit:
        if os.environ.get("CI") or not rpy2_extras():
            raise
        print("Going on without rpy2, which pip may need a compiler for.", file=sys.stderr)
        programs = install_environment("dev", *extras)
    os.environ["PATH"] = f"{programs}{os.pathsep}{os.environ['PATH']}"
    return programs


def test(arguments: list[str]) -> int:
    """The whole suite runs on every core. Chosen files run in one process, unless given -n."""
    programs = development_environment()
    # Many tests start the program, and each would compile it again where Python keeps no bytecode.
    compiling = [str(programs / "python"), "-m", "compileall", "-q", "core", "rbridge", "tailgui"]
    subprocess.call(compiling, cwd=ROOT)
    pytest = [str(programs / "pytest")]
    if not any((ROOT / each.partition("::")[0]).exists() for each in arguments):
        pytest += ["--numprocesses=auto", "--maxprocesses=8", "--dist=worksteal"]
    # A screen of their own keeps the tests' windows off the desktop.
    screen = ["xvfb-run", "--auto-servernum", "--server-args=-screen 0 1600x1000x24"]
    command = [*(screen if shutil.which("xvfb-run") else []), *pytest, *arguments]
    return subprocess.call(command, cwd=ROOT)


def main(arguments: list[str]) -> int:
    require_recent_python()
    if arguments[:1] == ["lint"]:
        return lint()
    if arguments[:1] == ["test"]:
        return test(arguments[1:])
    if arguments[:1] == ["python"]:
        return subprocess.call([development_environment("benchmarks") / "python", *arguments[1:]])
    return subprocess.call([install_environment() / "tailgui", *arguments])


if __name__ == "__main__":
    try:
        sys.exit(main(sys.argv[1:]))
    except KeyboardInterrupt:
        sys.exit(130)
