#!/usr/bin/python3
"""Runs the manta-like swimmer, and draws its speed against frequency and its vortex rings for docs/animals.md."""
from pages import ROOT, column, read_table, run_program, save
import numpy as np
from matplotlib.collections import PolyCollection
from matplotlib.figure import Figure
from plot_run import read_index, read_panels, read_vtk

FOLDER = ROOT / "out/manta"
run_program("manta", "--output", FOLDER)

figure = Figure((11, 4.6), layout="constrained")
axes = figure.subplot_mosaic([["speed", "top"], ["speed", "side"]], gridspec_kw={"width_ratios": [1, 1.9], "height_ratios": [2, 1]})
rows = read_table(FOLDER / "speeds.csv")
axes["speed"].plot([0, rows[-1]["frequency"]], [0, rows[-1]["speed"]], ":", color="0.5", label="proportional")
axes["speed"].plot(column(rows, "frequency"), column(rows, "speed"), "o-", label="cruise")
axes["speed"].set(xlabel="frequency, Hz", ylabel="speed, m/s")
axes["speed"].legend()

image, arrays = read_vtk(*read_index(FOLDER / "field.pvd").popitem()[1])
counts = np.array(image.get("WholeExtent").split()[1::2], int) + 1
origin, spacing = (np.array(image.get(name).split(), float) for name in ("Origin", "Spacing"))
swirl = np.sqrt(np.maximum(-arrays["lambda2"], 0)).reshape(counts[::-1]).T
body = read_panels(read_index(FOLDER / "body.pvd").popitem()[1], ["pressure"])[0]
for name, up, title in (("top", 1, "Vortex cores from above: the largest √(−λ₂) along the line of sight"), ("side", 2, "From the side")):
    lines = [origin[k] + spacing[k] * np.arange(counts[k]) for k in (0, up)]
    axes[name].grid(False)
    axes[name].pcolormesh(*lines, swirl.max(3 - up).T, cmap="Blues", vmax=np.percentile(swirl.max(2), 98), shading="gouraud")
    axes[name].add_collection(PolyCollection(body[:, :, [0, up]], color="0.25"))
    axes[name].set(aspect="equal", title=title, ylabel=f"{'xyz'[up]}, m")
axes["side"].set_xlabel("x, m")
save(figure, ROOT / "docs/images/manta.png")
