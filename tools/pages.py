"""What the scripts that renew the manual's figures share."""
import csv
import io
import re
import subprocess
import sys
from pathlib import Path

try:
    from matplotlib import rcParams
    from PIL import Image
except ImportError as missing:
    sys.exit(f"{missing}; install matplotlib (on Debian and Ubuntu: python3-matplotlib)")

ROOT = Path(__file__).resolve().parent.parent
METHODS = {"PaperMethod": {"color": "C1", "linestyle": "--"}, "default": {"color": "C0", "linestyle": "-"}}

rcParams.update({"font.size": 9, "axes.spines.top": False, "axes.spines.right": False, "axes.grid": True,
                 "grid.alpha": 0.25, "lines.linewidth": 1.3, "lines.markersize": 3.5, "axes.formatter.useoffset": False,
                 "axes.titlelocation": "left", "axes.titlesize": 9, "legend.frameon": False})


def run_program(name, *arguments):
    """Builds one of the project's programs, and runs it."""
    if subprocess.run([ROOT / "cmake/run", name, *map(str, arguments)], check=False).returncode:
        sys.exit(f"{name} failed")


def read_table(path):
    """The rows of a CSV file, with numbers as floats."""
    def value(cell):
        try:
            return float(cell)
        except ValueError:
            return cell

    with open(path, encoding="utf-8", newline="") as file:
        return [{name: value(cell) for name, cell in row.items()} for row in csv.DictReader(file)]


def select(rows, **wanted):
    return [row for row in rows if all(row[name] == value for name, value in wanted.items())]


def column(rows, name):
    return [row[name] for row in rows]


def markdown(header, rows):
    return "".join("| " + " | ".join(row) + " |\n" for row in [header, ["---"] * len(header), *rows])


def replace_table(page, name, text):
    """Puts `text` between the lines <!-- name --> and <!-- end --> of a page."""
    old = page.read_text("utf-8")
    new, count = re.subn(f"(?s)(<!-- {name} -->\n).*?(<!-- end -->)", lambda found: found[1] + text + found[2], old, 1)
    if not count:
        sys.exit(f"{page} has no <!-- {name} -->")
    page.write_text(new, "utf-8")


def save(figure, path, dpi=100):
    """With a palette, a picture takes a third of the bytes."""
    buffer = io.BytesIO()
    figure.savefig(buffer, format="png", dpi=dpi)
    path.parent.mkdir(parents=True, exist_ok=True)
    Image.open(buffer).convert("RGB").quantize(256, Image.MAXCOVERAGE, 1, dither=0).save(path, optimize=True)
    print(path)
