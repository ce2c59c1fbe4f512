#!/usr/bin/python3
"""Runs the validation cases with both methods, and renews the table and the plots of docs/validation.md."""
import argparse

from pages import METHODS, ROOT, column, markdown, read_table, replace_table, run_program, save, select
from matplotlib.figure import Figure

PLOTS = {
    "van_de_vooren": {"title": "van de Vooren 15% at 10°, 30 panels a side", "xlabel": "x/c", "ylabel": "Cp"},
    "sphere": {"title": "Sphere, 2,048 panels", "xlabel": "angle from the stream, °", "ylabel": "Cp"},
    "wagner": {"title": "Sudden start: Wagner's function", "xlabel": "chords travelled", "ylabel": "share of the final lift"},
    "abbott": {"title": "NACA 0012, Re 6e6: Abbott and von Doenhoff", "xlabel": "CL", "ylabel": "CD"},
    "ladson": {"title": "NACA 0012 tripped, Re 6e6: Ladson", "xlabel": "CL", "ylabel": "CD"},
    "time_step": {"title": "Theodorsen's lift at k = π/2", "xlabel": "steps a cycle", "ylabel": "relative error",
                  "xscale": "log", "yscale": "log"},
    "fin_thrust": {"title": "The fin towed at 0.8 m/s", "xlabel": "panels", "ylabel": "thrust, N", "xscale": "log"},
    "kutta_fin": {"title": "Pressure jump at the fin's trailing edge", "xlabel": "share of the span", "ylabel": "RMS jump in Cp"},
    "kutta_swept": {"title": "The same on a wing swept 45°", "xlabel": "share of the span", "ylabel": "RMS jump in Cp"},
}


def table(rows):
    def share(row, number, sign=""):
        return f"{100 * number:{sign}.2f}%" if row["gauge"] == "relative" else f"{number:{sign}.2g}"

    def cells(row):
        error = share(row, row["error"], "+")
        return [f"{row['value']:.4g}", error if abs(row["error"]) <= row["tolerance"] else f"**{error}**"]

    pairs = zip(select(rows, method="PaperMethod"), select(rows, method="default"))
    return markdown(["case", "reference", "`PaperMethod`", "error", "default", "error", "tolerance"],
                    [[own["name"], f"{own['reference']:.4g}", *cells(paper), *cells(own),
                      share(own, own["tolerance"]).replace(".00%", "%")] for paper, own in pairs])


def plots(points):
    figure = Figure((11, 8.5), layout="constrained")
    for axes, (name, labels) in zip(figure.subplots(3, 3).flat, PLOTS.items()):
        def draw(label, method, series, **style):
            own = select(points, plot=name, method=method, series=series)
            own = own if name == "van_de_vooren" else sorted(own, key=lambda row: row["x"])
            if own:
                axes.plot(column(own, "x"), column(own, "y"), label=label, **style)

        for method, style in METHODS.items():
            draw(method, method, "value", marker="." if name not in ("wagner", "sphere") else "", **style)
        for series in ("from pressure", "PressureKutta"):
            draw(f"default, {series}", "default", series, color="C2", marker=".", linestyle=":")
        draw("reference", "default", "reference", color="k", marker="o", linestyle="", fillstyle="none", markeredgewidth=0.6)
        axes.set(**labels)
        axes.legend()
        if labels["ylabel"] == "Cp":
            axes.invert_yaxis()
    return figure


parser = argparse.ArgumentParser(description=__doc__)
parser.error = lambda message: parser.exit(2, f"{parser.prog}: {message} (see --help)\n")
parser.add_argument("--reuse", action="store_true", help="take the results of the last run")
folder = ROOT / "out/validation"
if not parser.parse_args().reuse:
    run_program("validation", folder)
replace_table(ROOT / "docs/validation.md", "table", table(read_table(folder / "table.csv")))
save(plots(read_table(folder / "curves.csv")), ROOT / "docs/images/validation.png")
