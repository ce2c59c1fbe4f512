"""Small cases that many tests share."""

from pathlib import Path

import numpy as np

import finwake as fw

ROOT = Path(__file__).resolve().parents[2]


def wing(symmetry="mirror"):
    return fw.Wing(
        fw.naca("2412"), fw.TaperedPlanform(0.1, 0.06, 0.15, 0.2), chordwise=8, spanwise=3, symmetry=symmetry
    )


def heave(rest, t):
    return rest + [0, 0, 0.01 * np.sin(4 * np.pi * t)]


def small(motion=heave, coupling=None, body=None, **settings):
    settings = {"time_step": 0.025, "period": 0.5} | settings
    return fw.Simulation(body or wing(), motion, coupling or fw.FixedSpeed(0.5), **settings)


def endless(motion):
    """Its cycle takes hours, and its wake stays short."""
    return small(motion, period=1e6, resolved_cycles=1e-6)


def thrusts(sim, count=4):
    return [sim.step().thrust for _ in range(count)]


def finished(process):
    """What a script printed. It must have ended well."""
    out, err = process.communicate(timeout=300)
    assert process.returncode == 0, err
    return out


class Governor:
    """It has a state, and answers the speed."""

    def __init__(self):
        self.amplitude, self.growth, self.since = 0.01, 0, 0

    def __call__(self, rest, t):
        return rest + [0, 0, (self.amplitude + self.growth * (t - self.since)) * np.sin(4 * np.pi * t)]

    def observe(self, step):
        self.amplitude += self.growth * (step.time - self.since)
        self.since = step.time
        self.growth = 0.02 * (0.6 - step.speed)

    def archive(self, stored):
        self.amplitude, self.growth, self.since = stored(self.amplitude, self.growth, self.since)
