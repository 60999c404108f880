"""Third-party licence notices, worked out from where each bundled file comes from."""

import json
import platform
import re
import shutil
import subprocess
import sys
import sysconfig
from collections.abc import Iterable, Iterator
from importlib import metadata
from pathlib import Path
from typing import NamedTuple

from contents import is_pythons

_HERE = Path(__file__).resolve().parent
_LICENCE_FILE = re.compile(r"LICEN[CS]E|COPYING|NOTICE", re.IGNORECASE)
_RULE = "=" * 80


class Part(NamedTuple):
    title: str
    text: str


def bundled_distributions(sources: Iterable[str]) -> list[metadata.Distribution]:
    wanted = {Path(source).resolve() for source in sources}
    found = [each for each in metadata.distributions() if wanted & _files(each)]
    return sorted(found, key=lambda each: each.name.lower())


def notices(sources: list[str], made_in: Path) -> str:
    """`made_in` is the folder of the files that the build itself has made."""
    distributions = bundled_distributions(sources)
    claimed = set().union(*map(_files, distributions))
    own = [_HERE.parent / name for name in ("core", "rbridge", "tailgui", "packaging")]
    others = [
        path
        for path in sorted({Path(source).resolve() for source in sources} - claimed)
        if not is_pythons(str(path)) and not any(map(path.is_relative_to, [*own, made_in]))
    ]
    parts = [_python(), *map(_distribution, distributions), *_system_parts(others)]
    parts += [Part(each.stem, _read(each)) for each in sorted(_HERE.glob("licences/*GPL*"))]
    listing = "".join(f"  {part.title}\n" for part in parts)
    texts = "".join(f"\n\n{_RULE}\n{title}\n{_RULE}\n\n{text.strip()}\n" for title, text in parts)
    return f"{_read(_HERE / 'licences' / 'preface.txt')}\nContents\n\n{listing}{texts}"


def _files(distribution: metadata.Distribution) -> set[Path]:
    return {Path(each.locate()).resolve() for each in distribution.files or ()}


def _read(path: Path) -> str:
    return path.read_text(encoding="utf-8", errors="replace")


def _python() -> Part:
    places = (Path(sysconfig.get_path("stdlib")), Path(sys.base_prefix))
    licence = next(file for place in places if (file := place / "LICENSE.txt").exists())
    return Part(f"Python {platform.python_version()}", _read(licence))


def _distribution(distribution: metadata.Distribution) -> Part:
    files = [each for each in distribution.files or () if each.parts[0].endswith(".dist-info")]
    texts = [_read(Path(each.locate())) for each in files if _LICENCE_FILE.search(str(each))]
    fields = distribution.metadata.json
    named = fields.get("license_expression") or ("" if texts else fields.get("license"))
    if not texts and not named:
        sys.exit(f"{distribution.name} states no licence, so it cannot be bundled.")
    # Rust libraries that are compiled in are named only in the wheel's bill of materials.
    bills = [Path(each.locate()) for each in files if each.name.endswith(".cyclonedx.json")]
    compiled_in = [line for bill in bills for line in _components(bill)]
    if compiled_in:
        texts.append("\n".join(["It is built with:", *compiled_in]))
    heading = [f"Licence: {named}"] if named else []
    return Part(f"{distribution.name} {distribution.version}", "\n\n".join([*heading, *texts]))


def _components(bill: Path) -> Iterator[str]:
    for each in json.loads(_read(bill)).get("components", ()):
        licences = ", ".join(filter(None, (x.get("expression") for x in each.get("licenses", ()))))
        yield f"  {each['name']} {each.get('version', '')}: {licences} {each.get('author', '')}"


def _system_parts(libraries: list[Path]) -> Iterator[Part]:
    packages = {library: _debian_package(library) for library in libraries}
    for package in sorted(set(packages.values()) - {""}):
        yield Part(package, _read(Path("/usr/share/doc", package, "copyright")))
    if unknown := [library.name for library, package in packages.items() if not package]:
        print(f"No licence was found for {', '.join(unknown)}.", file=sys.stderr)
        yield Part("System libraries whose licences were not found", "\n".join(unknown))


def _debian_package(library: Path) -> str:
    if not shutil.which("dpkg-query"):
        return ""
    # dpkg may know a file in /usr/lib by its older place in /lib.
    query = ["dpkg-query", "--search", str(library), str(library).removeprefix("/usr")]
    package = subprocess.run(query, capture_output=True, text=True).stdout.partition(":")[0]
    return package if Path("/usr/share/doc", package, "copyright").exists() else ""
