# PyInstaller's recipe for Linux, Windows and macOS. build.py runs it.

import shutil
import sys
from pathlib import Path

import PyInstaller
from PyInstaller.utils.hooks import collect_data_files, collect_submodules, copy_metadata
from PySide6.QtGui import QImageReader

import tailcore

sys.path.insert(0, SPECPATH)

import contents
import notices

HERE, WORK = Path(SPECPATH), Path(workpath).resolve()
ROOT = HERE.parent
ICON = ROOT / "tailgui" / "qt" / "icon.svg"
# PyInstaller would run these hooks at every start. The first gives matplotlib a new, empty font
# cache each time. The others are slow, and entry.py runs each only when it is needed.
DROPPED_HOOK = "pyi_rth_mplconfig"
DEFERRED_HOOKS = ["pyi_rth_multiprocessing", "pyi_rth_pyside6"]


def icon_picture():
    """PyInstaller turns it into the icon format of Windows or macOS."""
    reader = QImageReader(str(ICON))
    reader.setScaledSize(reader.size() * 4)
    if not reader.read().save(str(WORK / "icon.png")):
        sys.exit(f"{ICON} cannot be drawn: {reader.errorString()}.")
    return str(WORK / "icon.png")


def executable(name, console):
    return EXE(
        modules,
        analysis.scripts,
        # In the C locale too, file names and reports are Unicode.
        [("X utf8", None, "OPTION")],
        exclude_binaries=True,
        name=name,
        console=console,
        upx=False,
        icon=None if sys.platform == "linux" else picture,
    )


picture = icon_picture()
analysis = Analysis(
    [HERE / "entry.py"],
    pathex=[Path(PyInstaller.__file__).parent / "hooks" / "rthooks"],
    # The commands, the figures and the comparisons with R are imported by name.
    hiddenimports=[
        *collect_submodules("tailgui"),
        *collect_submodules("tailbridge._check.comparisons"),
        *DEFERRED_HOOKS,
    ],
    datas=[
        *collect_data_files("tailgui"),
        *collect_data_files("tailbridge", includes=["_check/**/*.R"]),
    ],
    excludes=contents.UNUSED_MODULES,
    hooksconfig={"matplotlib": {"backends": ["Agg", "PDF", "SVG"]}},
)
analysis.scripts = [x for x in analysis.scripts if x[0] not in (DROPPED_HOOK, *DEFERRED_HOOKS)]
binaries = contents.linked(contents.used(analysis.binaries))
datas = contents.without_loose_links(contents.used(analysis.datas), binaries)

everything = [*analysis.scripts, *analysis.pure, *binaries, *datas]
sources = [source for _, source, kind in everything if kind != "SYMLINK" and source != "-"]
(WORK / "NOTICES.txt").write_text(notices.notices(sources, WORK), encoding="utf-8")
papers = {"LICENSE.txt": ROOT / "LICENSE", "NOTICES.txt": WORK / "NOTICES.txt"}
# The About box reads the libraries' versions.
for distribution in notices.bundled_distributions(sources):
    ((source, name),) = copy_metadata(distribution.name)
    datas.append((f"{name}/METADATA", f"{source}/METADATA", "DATA"))
if sys.platform == "darwin":
    datas += [(name, str(source), "DATA") for name, source in papers.items()]

modules = PYZ(analysis.pure)
executables = [executable("tailgui", console=True)]
if sys.platform == "win32":
    # A Windows program either has a console or can never print.
    executables.append(executable("tailgui-window", console=False))
folder = COLLECT(
    *executables, contents.stripped(binaries, WORK / "stripped"), datas, name="tailgui", upx=False
)
if sys.platform == "darwin":
    BUNDLE(
        folder,
        name="tailgui.app",
        icon=picture,
        version=tailcore.__version__,
        # PyInstaller would hide a program that can also print.
        info_plist={"LSBackgroundOnly": False, "NSHighResolutionCapable": True},
    )
if sys.platform == "linux":
    papers |= {"tailgui.svg": ICON, **{each.name: each for each in (HERE / "linux").iterdir()}}
for name, source in papers.items():
    shutil.copy(source, Path(DISTPATH, "tailgui", name))
