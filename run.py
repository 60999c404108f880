"""Run tailgui from a checkout, in an environment of its own that is made on first use.

python3 run.py [ARGUMENTS]        tailgui itself: the window, or a command such as fit
python3 run.py test [ARGUMENTS]   the tests, with everything that they need
python3 run.py lint               ruff, mypy and import-linter
python3 run.py python ARGUMENTS   Python in the development environment
"""

import hashlib
import os
import shutil
import subprocess
import sys
import venv
from pathlib import Path

ROOT = Path(__file__).resolve().parent
ENVIRONMENT = ROOT / ".venv"
PROGRAMS = "Scripts" if os.name == "nt" else "bin"
SYSTEM_PACKAGES = ROOT / "packaging" / "debian"
DEVELOPMENT_EXTRAS = "[dev,r,cluster]"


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
    query = ["dpkg-query", "--show", "--showformat=${db:Status-Status} ${Package}\n"]
    installed = subprocess.run(query, capture_output=True, text=True).stdout.splitlines()
    lines = (line for name in lists for line in (SYSTEM_PACKAGES / name).read_text().splitlines())
    wanted = (package for line in lines for package in line.partition("#")[0].split())
    return [package for package in wanted if f"installed {package}" not in installed]


def install_system_packages(*lists: str) -> None:
    """Installs as root or in CI. A person's own machine is theirs to change, so it only tells."""
    missing = missing_packages(*lists)
    if not missing:
        return
    is_root = os.geteuid() == 0
    if not is_root and not os.environ.get("CI"):
        sys.exit(f"System packages are missing; run: sudo apt-get install {' '.join(missing)}")
    apt = [*([] if is_root else ["sudo"]), "env", "DEBIAN_FRONTEND=noninteractive", "apt-get"]
    call(*apt, "update", "-qq")
    call(*apt, "install", "-y", "-qq", "--no-install-recommends", *missing)


def install_environment(extras: str, folder: Path = ENVIRONMENT) -> Path:
    """Returns the folder of the environment's programs."""
    programs = folder / PROGRAMS
    fingerprint = hashlib.sha256((ROOT / "pyproject.toml").read_bytes()).hexdigest()
    stamp = folder / "installed.txt"
    done = stamp.read_text() if stamp.exists() else ""
    if done in (f"{ROOT} {fingerprint}{each}" for each in (extras, DEVELOPMENT_EXTRAS)):
        return programs
    print(f"Installing tailgui into {folder}; this happens once.", file=sys.stderr)
    # An environment that works is kept: it may be the user's own, or be running this script.
    moved = bool(done) and not done.startswith(f"{ROOT} ")
    try:
        if moved or not shutil.which("pip", path=programs):
            venv.create(folder, with_pip=True, clear=moved)
    except (subprocess.CalledProcessError, SystemExit):
        sys.exit("This Python cannot make environments; run: sudo apt-get install python3-venv")
    call(programs / "python", "-m", "pip", "install", "--quiet", "--editable", f"{ROOT}{extras}")
    stamp.write_text(f"{ROOT} {fingerprint}{extras}")
    return programs


def develop(command: str, arguments: list[str]) -> int:
    install_system_packages("window.txt", "development.txt")
    programs = install_environment(DEVELOPMENT_EXTRAS)
    os.environ["PATH"] = f"{programs}{os.pathsep}{os.environ['PATH']}"
    if command == "python":
        return subprocess.call([programs / "python", *arguments])
    if command == "lint":
        checks = (["ruff", "check"], ["ruff", "format", "--check"], ["mypy"], ["lint-imports"])
        return max(subprocess.call([programs / name, *flags], cwd=ROOT) for name, *flags in checks)
    # A screen of their own keeps the tests' windows off the desktop.
    screen = ["xvfb-run", "--auto-servernum", "--server-args=-screen 0 1600x1000x24"]
    pytest = [str(programs / "pytest"), *arguments]
    if not any((ROOT / each.partition("::")[0]).exists() for each in arguments):
        pytest += ["--numprocesses=auto", "--maxprocesses=8", "--dist=worksteal"]
    return subprocess.call([*screen, *pytest] if shutil.which("xvfb-run") else pytest, cwd=ROOT)


def main(arguments: list[str]) -> int:
    require_recent_python()
    if arguments[:1] in (["test"], ["lint"], ["python"]):
        return develop(arguments[0], arguments[1:])
    return subprocess.call([install_environment("") / "tailgui", *arguments])


if __name__ == "__main__":
    try:
        sys.exit(main(sys.argv[1:]))
    except KeyboardInterrupt:
        sys.exit(130)
