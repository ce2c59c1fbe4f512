"""Finds the body wave with which a tuna swims furthest on a joule, at a given speed. It needs SciPy 1.14 or newer.

A slower fish always goes further, so the speed is fixed, and a gait must make just the thrust that holds it.
"""

import functools
import warnings
from typing import NamedTuple

import numpy as np
from scipy import optimize

import finwake as fw

LENGTH = 0.5  # m
SPEED = 0.75  # m/s
SHAPE = fw.tuna_shape(LENGTH)


class Gait(NamedTuple):
    frequency: float  # Hz
    amplitude: float  # of the tail, in lengths
    wavelength: float  # in lengths

    def __str__(self) -> str:
        return f"{self.frequency:.2f} Hz, amplitude {self.amplitude:.3f}, wavelength {self.wavelength:.2f}"


START = Gait(2.2, 0.08, 0.9)
LEAST, MOST = Gait(1, 0.015, 0.5), Gait(8, 0.12, 1.6)


def swim(gait: Gait, fish: fw.Fish, steps: int) -> tuple[fw.CycleAverage, list[str]]:
    """The third beat of a fish that is towed at the speed, and free to recoil, with its warnings."""
    wave = fw.BodyWave(
        length=LENGTH,
        amplitude=lambda x: gait.amplitude * LENGTH * (x / LENGTH) ** 2,
        wavelength=gait.wavelength * LENGTH,
        frequency=gait.frequency,
    )
    period = 1 / gait.frequency
    body = fw.FreeBody(
        mass=1000 * fish.volume(), free=["sway", "yaw"], pivot=(0.4 * LENGTH, 0, 0), velocity=(-SPEED, 0, 0)
    )
    sim = fw.Simulation(fish, fw.Ramp(wave, period), body, time_step=period / steps, period=period)
    with warnings.catch_warnings(action="ignore", category=fw.ModelWarning):  # Only those of the result matter.
        means = [sim.run_cycle() for _ in range(3)]
    return means[-1].along_course(), sim.warnings()


def economy(mean: fw.CycleAverage) -> float:
    """m/J, of the whole power."""
    return mean.speed / (mean.power + mean.viscous_power)


def main() -> None:
    coarse = fw.Fish(SHAPE, chordwise=28, spanwise=4)

    @functools.cache  # The objective and the constraint share a run.
    def trial(gait: Gait) -> fw.CycleAverage:
        return swim(gait, coarse, 24)[0]

    # To compare like with like, the first gait gets the frequency that holds the speed.
    frequency = optimize.brentq(lambda f: trial(START._replace(frequency=f)).net_thrust, 1.5, 3.5, xtol=0.005)
    first = START._replace(frequency=frequency)
    reference = trial(first)

    # The search is without derivatives, since results have a little noise. Its numbers are all of order one.
    def gait_of(factors: np.ndarray) -> Gait:
        return Gait(*map(float, factors * first))

    found = optimize.minimize(
        lambda factors: economy(reference) / economy(trial(gait_of(factors))),
        np.ones(3),
        method="COBYQA",
        bounds=optimize.Bounds(np.divide(LEAST, first), np.divide(MOST, first)),
        constraints=optimize.NonlinearConstraint(
            lambda factors: trial(gait_of(factors)).net_thrust / reference.thrust, 0, 0
        ),
        options={"initial_tr_radius": 0.15, "final_tr_radius": 0.005, "feasibility_tol": 0.005, "maxfev": 80},
    )
    print(f"After {found.nfev} runs: {found.message}.")

    # A search makes use of any error of the model, so both gaits run again on finer panels and steps.
    fine = fw.Fish(SHAPE, chordwise=40, spanwise=6)
    for name, gait in (("first", first), ("best", gait_of(found.x))):
        mean, signs = swim(gait, fine, 36)
        print(f"{name}: {gait}: {economy(trial(gait)):.2f} m/J")
        print(f"    finer: {economy(mean):.2f} m/J, with an excess thrust of {mean.net_thrust / mean.thrust:+.1%}")
        for sign in signs:
            print("    warning:", sign)


if __name__ == "__main__":
    main()
