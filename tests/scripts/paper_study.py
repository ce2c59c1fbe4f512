"""The paper's study at a coarse resolution has the paper's orderings and trends, by both methods."""
import csv
import subprocess
import sys

subprocess.run([f"{sys.argv[1]}/paper_study", "--coarse", "--output", "."], check=True)
with open("study.csv", encoding="utf-8", newline="") as file:
    rows = {(row["method"], int(row["case"]), float(row["frequency"])): row for row in csv.DictReader(file)}
assert len(rows) == 16 and all(row["status"] == "ok" for row in rows.values()), rows

for method in ("default", "PaperMethod"):
    def at(name, case, frequency=2.0):
        return float(rows[method, case, frequency][name])

    print(method, [(at("speed", case), at("efficiency", case)) for case in (1, 2, 3, 4)])
    assert sorted((1, 2, 3, 4), key=lambda case: at("efficiency", case)) == [1, 3, 2, 4]
    assert at("speed", 1) < at("speed", 2) < at("speed", 3) < at("speed", 4)
    assert 1.8 < at("speed", 4) / at("speed", 2) < 2.2
    assert at("strouhal", 1, 1.7) > 1.1 * at("strouhal", 1)
    assert 0.65 < at("jet_peak", 1) < 0.9
    for case in (1, 2, 3, 4):
        assert abs(at("net_thrust_coefficient", case)) < 1e-4
        assert at("speed", case) > at("speed", case, 1.7)
        assert at("economy", case) < at("economy", case, 1.7)
        assert case == 1 or 1 < at("strouhal", case, 1.7) / at("strouhal", case) < 1.1
