#!/usr/bin/python3
"""Runs the paper's swimming study, and renews the tables and the plots of docs/paper-study.md. It resumes if stopped."""
import sys

from pages import METHODS, ROOT, column, markdown, read_table, replace_table, run_program, save, select
import numpy as np
from matplotlib.figure import Figure

FOLDER = ROOT / "out/paper_study"
CASES = (1, 2, 3, 4)
# The speeds of the experiment, as Moored's paper quotes them from Moored, Dewey, Leftwich, Bart-Smith and Smits (2011).
EXPERIMENT = {1.2: 0.134, 2.0: 0.503}


def series(rows, by="frequency", **wanted):
    return sorted(select(rows, **wanted), key=lambda row: row[by])


def performance(rows):
    figure = Figure((11, 6.5), layout="constrained")
    plots = [("frequency", "speed"), ("speed", "strouhal"), ("speed", "economy"), ("stride", "efficiency"),
             ("stride", "thrust_coefficient"), ("stride", "power_coefficient")]
    labels = {"frequency": "frequency, Hz", "speed": "speed, m/s", "strouhal": "Strouhal number", "economy": "economy, m/J",
              "stride": "U* = U / (f c)", "efficiency": "efficiency", "thrust_coefficient": "CT", "power_coefficient": "CP"}
    grid = figure.subplots(2, 3).flatten()
    for axes, (x, y) in zip(grid, plots):
        for method, style in METHODS.items():
            for case in CASES:
                own = series(rows, part="main", method=method, case=case)
                axes.plot(column(own, x), column(own, y), linestyle=style["linestyle"], color=f"C{case - 1}", marker="o",
                          fillstyle="full" if method == "default" else "none", label=f"case {case}, {method}")
        axes.set(xlabel=labels[x], ylabel=labels[y], yscale="log" if y.endswith("coefficient") else "linear")
    grid[0].plot(list(EXPERIMENT), list(EXPERIMENT.values()), "k*", markersize=8, label="experiment")
    grid[1].plot(list(EXPERIMENT.values()), [0.025 * f / speed for f, speed in EXPERIMENT.items()], "k*", markersize=8)
    grid[1].legend(*grid[0].get_legend_handles_labels(), fontsize=8)
    return figure


def convergence(rows):
    figure = Figure((11, 2.8), layout="constrained")
    plots = [(part, name) for part in ("panels", "steps") for name in ("speed", "economy")]
    for axes, (part, name) in zip(figure.subplots(1, 4), plots):
        for method, style in METHODS.items():
            own = series(rows, "steps" if part == "steps" else "chordwise", part=part, method=method)
            counts = [row["steps"] if part == "steps" else 4 * row["chordwise"] * row["spanwise"] for row in own]
            axes.semilogx(counts, column(own, name), marker="o", label=method, **style)
        axes.minorticks_off()
        axes.set_xticks(counts, [f"{count:.0f}" for count in counts])
        axes.set(xlabel="steps a cycle" if part == "steps" else "panels, with the image's",
                 ylabel={"speed": "speed, m/s", "economy": "economy, m/J"}[name])
    axes.legend()
    return figure


def jet(method, case):
    """x, z, and the streamwise and lateral velocity over the speed, which are NaN in the fin and in the lumped wake."""
    reach = 0.75 + 2 * select(study, part="main", method=method, case=case, frequency=2)[0]["stride"]
    rows = read_table(FOLDER / f"jet_{method}_{case}.csv")
    (x, i), (z, k) = (np.unique(column(rows, name), return_inverse=True) for name in "xz")
    fields = np.full((2, len(z), len(x)), np.nan)
    fields[:, k, i] = column(rows, "u"), column(rows, "w")
    fields[:, :, x > reach] = np.nan
    return x, z, *fields


def sideways_share(method, case):
    """The jet's largest lateral velocity over its largest streamwise one, 2.5 chords behind the nose."""
    x, _, streamwise, lateral = jet(method, case)
    cut = np.abs(x - 2.5).argmin()
    return np.abs(lateral[:, cut]).max() / streamwise[:, cut].max()


def jets():
    figure = Figure((11, 7.5), layout="constrained")
    for row, case in zip(figure.subplots(4, 2, sharex=True, sharey=True), CASES):
        x, z, *fields = jet("default", case)
        limit = np.nanmax(fields[0][:, len(x) // 4:])
        for axes, field, name in zip(row, fields, ("streamwise", "lateral")):
            axes.grid(False)
            bands = axes.contourf(x, z, field, np.linspace(-limit, limit, 22), cmap="RdBu_r", extend="both")
            axes.set(aspect="equal", facecolor="0.6", title=f"case {case}: {name}", ylabel="z/c")
        figure.colorbar(bands, ax=list(row), label="mean velocity / U", format="%.3f")
    for axes in row:
        axes.set_xlabel("x/c")
    return figure


def far_jets() -> Figure:
    figure = Figure((11, 5.6), layout="constrained")
    for row, case in zip(figure.subplots(4, 2, sharex=True, sharey=True), CASES):
        for axes, wake in zip(row, ("lattice", "particles")):
            jet_rows = [point for point in read_table(FOLDER / f"far_jet_{wake}_{case}.csv") if point["x"] > 1]
            speeds = column(jet_rows, "u")
            if wake == "lattice":
                limit = np.percentile(speeds, 99.5)
            bands = axes.tricontourf(column(jet_rows, "x"), column(jet_rows, "z"), speeds, np.linspace(-limit, limit, 22),
                                     cmap="RdBu_r", extend="both")
            axes.grid(False)
            axes.set(title=f"case {case}: {wake}", ylabel="z/c")
        figure.colorbar(bands, ax=list(row), label="mean u / U", format="%.3f", ticks=[-limit, 0, limit])
    for axes in row:
        axes.set_xlabel("x/c")
    return figure


def comparison(rows):
    def figures(method):
        def main(case, name):
            return np.array(column(series(rows, part="main", method=method, case=case), name))

        def doubling(part, name):
            own = column(series(rows, "steps" if part == "steps" else "chordwise", part=part, method=method), name)
            return f"{100 * abs(own[3 if part == 'steps' else 4] / own[2 if part == 'steps' else 3] - 1):.1f}%"

        gain = 100 * (main(4, "speed") / main(2, "speed") - 1)
        return [*(f"{100 * main(case, 'efficiency').max():.1f}%" for case in CASES),
                ", ".join(map(str, sorted(CASES, key=lambda case: main(case, "efficiency").max()))),
                *(f"{main(1, 'speed')[i]:.3f} ({100 * (main(1, 'speed')[i] / speed - 1):+.0f}%)" for i, speed in zip((0, -1), EXPERIMENT.values())),
                f"{gain.min():.0f} to {gain.max():.0f}%", f"{main(1, 'economy')[-1] / main(1, 'economy')[0]:.3f}",
                f"{100 * main(1, 'jet_peak')[-1].astype(float):.0f}%", ", ".join(f"{sideways_share(method, case):.2f}" for case in CASES),
                *(f"{doubling(part, 'speed')}, {doubling(part, 'economy')}" for part in ("panels", "steps"))]

    stated = [("peak efficiency, case 1", "50% (experiment 55%)"), ("peak efficiency, case 2", "61%"),
              ("peak efficiency, case 3", "54%"), ("peak efficiency, case 4", "78%"), ("cases by rising efficiency", "1, 3, 2, 4"),
              *((f"case 1's speed at {f} Hz, m/s", f"{speed} (experiment)") for f, speed in EXPERIMENT.items()),
              ("case 4 faster than case 2", "93 to 97%"), ("case 1's economy, top speed over lowest", "0.4725"),
              ("peak of case 1's mean jet, of the span", "76%"), ("lateral over streamwise jet, cases 1 to 4", "falls in the order 1, 3, 2, 4"),
              ("twice the panels: change of speed, economy", "about 1%"), ("twice the steps: change of speed, economy", "about 2%")]
    return markdown(["figure", "the paper", "`PaperMethod`", "default"],
                    [[*paper, *ours] for paper, *ours in zip(stated, *map(figures, METHODS))])


def transition(rows):
    def cell(**wanted):
        row, = select(rows, frequency=2, **wanted)
        return f"{row['speed']:.2f} m/s, {100 * row['efficiency']:.1f}%"

    return markdown(["at 2 Hz", "`PaperMethod`", "tripped", "default", "tripped"],
                    [[f"case {case}", *(cell(case=case, method=method, part=part) for method in METHODS for part in ("main", "trip"))]
                     for case in CASES[1:]])


def balance(rows):
    names = {"thrust": "thrust, N", "friction_drag": "friction, N", "form_drag": "form drag, N", "carriage": "carriage, N",
             "balancing_plate": "plate that balances them, m²", "efficiency": "efficiency"}
    runs = [select(rows, frequency=f, method=method)[0] for f in EXPERIMENT for method in METHODS]
    return markdown(["", *(f"{row['frequency']:g} Hz, {row['method']}" for row in runs)],
                    [[label, *(f"{row[name]:z.3f}" for row in runs)] for name, label in names.items()])


run_program("paper_study", "--output", FOLDER)
study = read_table(FOLDER / "study.csv")
if failed := select(study + read_table(FOLDER / "far_jets.csv"), status="failed"):
    sys.exit(f"These cases failed: {failed}")
replace_table(ROOT / "docs/paper-study.md", "comparison", comparison(study))
replace_table(ROOT / "docs/paper-study.md", "transition", transition(study))
replace_table(ROOT / "docs/paper-study.md", "balance", balance(read_table(FOLDER / "balance.csv")))
for file, picture in (("study", performance(study)), ("study_convergence", convergence(study)), ("study_jets", jets()),
                      ("study_far_jets", far_jets())):
    save(picture, ROOT / f"docs/images/{file}.png")
