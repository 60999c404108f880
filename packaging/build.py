"""Build the standalone program, dist/tailgui, and an archive of it. Needs only Python."""

import argparse
import os
import platform
import shutil
import subprocess
import sys
from pathlib import Path

HERE = Path(__file__).resolve().parent
sys.path.insert(0, str(HERE.parent))

import run  # noqa: E402

_SYSTEMS = {"darwin": "macos", "win32": "windows"}


def freeze(recipe: Path, folder: Path, *options: str) -> None:
    """Run PyInstaller in an environment that holds only it and what tailgui requires."""
    own_python = ["system-python.txt"] if sys.base_prefix == "/usr" else []
    run.install_system_packages("window.txt", "standalone.txt", *own_python)
    os.environ.pop("PYTHONPATH", None)
    os.environ["PYINSTALLER_CONFIG_DIR"] = str(folder / "build" / "cache")
    programs = run.install_environment("standalone", folder=folder / "build" / "environment")
    places = (f"--workpath={folder / 'build'}", f"--distpath={folder / 'dist'}")
    quietly = ("--noconfirm", "--log-level=WARN")
    run.call(programs / "python", "-I", "-m", "PyInstaller", *quietly, *places, *options, recipe)


def pack(product: Path, name: str) -> Path:
    """A tar file keeps the links and permissions that all but Windows need."""
    kind = "zip" if os.name == "nt" else "gztar"
    return Path(shutil.make_archive(str(product.parent / name), kind, product.parent, product.name))


def unpacked_size(folder: Path) -> int:
    return sum(each.lstat().st_size for each in folder.rglob("*") if not each.is_dir())


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument(
        "--into", type=Path, default=run.ROOT, metavar="FOLDER", help="where build and dist go"
    )
    folder = parser.parse_args().into.resolve()
    run.require_recent_python()
    print("Building the standalone program; this takes a few minutes.", file=sys.stderr)
    freeze(HERE / "tailgui.spec", folder)
    product = folder / "dist" / "tailgui"
    version = subprocess.check_output([product / "tailgui", "--version"], text=True).split()[1]
    system = _SYSTEMS.get(sys.platform, sys.platform)
    name = f"tailgui-{version}-{system}-{platform.machine().lower()}"
    for earlier in product.parent.glob(f"tailgui-*-{system}-*"):
        earlier.unlink()
    archive = pack(product, name)
    print(f"{product}: {unpacked_size(product) / 1e6:.0f} MB")
    print(f"{archive}: {archive.stat().st_size / 1e6:.0f} MB")
    if sys.platform == "darwin":
        print(pack(product.with_suffix(".app"), f"{name}-app"))


if __name__ == "__main__":
    main()
