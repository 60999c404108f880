"""Regenerate the pictures in docs/images.

xvfb-run -s "-screen 0 1366x768x24" python docs/screenshots.py
"""

import sys
import tempfile
from pathlib import Path

from PIL import Image

from tailgui.tables import EXAMPLES

DOCS = Path(__file__).resolve().parent
sys.path.insert(0, str(DOCS.parent / "tests" / "support"))


def continental_claims(folder: Path) -> Path:
    """The Danish example as a continental spreadsheet saves it, with a title and a total."""
    rows = [line.split(",") for line in EXAMPLES["danish_fire"].path.read_text().split()[1:]]
    lines = ["Fire claims in millions of kroner", "", "Date;Loss"]
    lines += [f"{'/'.join(date.split('-')[::-1])};{float(loss):.3f}" for date, loss in rows]
    lines.append(f"Total;{sum(round(float(loss), 3) for _, loss in rows):.3f}")
    path = folder / "claims.csv"
    path.write_text("\n".join(lines).replace(".", ","))
    return path


def main(folder: Path) -> None:
    from window_driver import Driver

    user = Driver(folder)
    user.window.resize(1366, 740)

    def shoot(name: str) -> None:
        user.window.centralWidget().setFocus()
        user.window.statusBar().clearMessage()
        user.settle()
        user.window.grab().save(str(folder / "shot.png"))
        with Image.open(folder / "shot.png") as image:
            small = image.convert("RGB").quantize(255, Image.Quantize.MAXCOVERAGE, kmeans=2)
            small.save(DOCS / "images" / f"{name}.png", optimize=True)

    user.open(continental_claims(folder))
    shoot("import")
    user.click("Cancel")
    user.click(EXAMPLES["danish_fire"].title)
    user.type("Unit", "million DKK")
    user.type("How often beyond an amount?", "250")
    shoot("window")
    user.tab("Compare")
    shoot("compare")
    user.menu("Dark")
    user.tab("Tail index")
    shoot("research")
    user.quit()


if __name__ == "__main__":
    (DOCS / "images").mkdir(exist_ok=True)
    with tempfile.TemporaryDirectory() as name:
        main(Path(name))
