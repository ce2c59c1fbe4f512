"""The three presets, and their components."""

from dataclasses import dataclass, field
from enum import StrEnum

from ._values import Record


@dataclass(slots=True)
class FastKernels(Record):
    """The default sums over panels and vortices: vectorised, threaded, and over a tree where that is cheaper."""


@dataclass(slots=True)
class PaperKernels(Record):
    """As `FastKernels`, but a vortex segment with a core follows the paper's law Γ/4π ∫ s × r/(r³ + δ³) ds."""


@dataclass(slots=True)
class ReferenceKernels(Record):
    """Every pair by its closed form, in plain scalar code on one thread. It ignores the tolerance. The other kernels
    are tested and timed against it.
    """


class NewestVortex(StrEnum):
    """How the circulation shed in the present step is placed.

    Attributes:
        single: One vortex, at the end of the trailing-edge element.
        split: Two vortices about that point, which make the loads second order in the time step.
    """

    single = "single"
    split = "split"  # type: ignore[assignment]  # It hides the method of str.


@dataclass(slots=True)
class ExplicitKutta(Record):
    """Morino's condition: the wake takes the jump in potential between the last two panels. Each vortex is released
    where the fluid that left the edge in the middle of the step has got to.

    Attributes:
        newest_vortex: How the step's circulation is placed.
    """

    newest_vortex: NewestVortex | str = NewestVortex.split


@dataclass(slots=True)
class PressureKutta(Record):
    """Equal pressures on the last two panels. Near a tip, and where the flow runs along the edge or towards it,
    pressure no longer fixes the circulation, and the condition fades into the explicit one.

    Attributes:
        newest_vortex: A split vortex would lie nearer to the edge than the last collocation points do, where this
            condition is unstable.
    """

    newest_vortex: NewestVortex | str = NewestVortex.single


@dataclass(slots=True)
class PaperKutta(Record):
    """The paper's shedding (its section 2.5): the explicit condition, with an element along the bisector.

    Attributes:
        element_length: As a share of a step's travel.
        newest_vortex: How the step's circulation is placed.
    """

    element_length: float = 0.4
    newest_vortex: NewestVortex | str = NewestVortex.single


@dataclass(slots=True)
class NoLumping(Record):
    """Keeps the whole wake."""


@dataclass(slots=True)
class GradedLumping(Record):
    """Merges far rows wherever an estimate of the error allows it. A straight wake so becomes a few rows that
    lengthen with their age, and a helical or turning one keeps the rows that its shape needs. Merges keep the wake's
    impulse, and a mean lift leaves its starting vortex where it belongs.

    Attributes:
        rows: The far wake keeps at least this many panel rows.
        tolerance: The share by which the far wake may change a body's circulation, for each factor of e in its age.
        most_rows: Beyond this many far rows, or `rows` if that is more, merges ignore the tolerance.
    """

    rows: int = 24
    tolerance: float = 1e-2
    most_rows: int = 256


@dataclass(slots=True)
class PaperLumping(Record):
    """The paper's lumping (its section 2.7): one far row sums the strengths that it absorbs, at their position
    weighted by magnitude. Under a mean lift it leaves a false starting vortex at the cut.
    """


@dataclass(slots=True)
class Transition(Record):
    """Forced transition, as by a trip strip. Natural transition still happens if it comes first.

    Attributes:
        lower_trip: chord fraction of the trip on the lower side; 1 means none
        upper_trip: chord fraction of the trip on the upper side; 1 means none
    """

    lower_trip: float = 1
    upper_trip: float = 1


@dataclass(slots=True)
class IntegralBoundaryLayer(Record):
    """The default boundary layer: Thwaites's method, transition by the e^N envelope, laminar separation bubbles,
    Green's lag-entrainment method, and profile drag by Squire and Young. The drag holds while the layer stays
    attached or reattaches; `StripDrag.separated_fraction` says when it does not. In a run it has a memory: it starts
    as Rayleigh's layer, and tends to Stokes's under fast oscillation.

    Attributes:
        transition: Trips, if there are any.
        critical_amplification: The exponent N of the disturbances' growth at transition: 9 for a quiet stream, down
            to about 3 for 1% turbulence.
        quasi_steady: Leaves out the memory, so that each instant has the layer of a steady flow.
    """

    transition: Transition = field(default_factory=Transition)
    critical_amplification: float = 9
    quasi_steady: bool = False


@dataclass(slots=True)
class PaperBoundaryLayer(Record):
    """The paper's boundary layer: Thwaites's method from the stagnation point, transition by Michel's criterion or at
    laminar separation, then the one-seventh power law. It gives skin friction alone, and cannot predict separation.

    Attributes:
        transition: Trips, if there are any.
    """

    transition: Transition = field(default_factory=Transition)


@dataclass(slots=True)
class SuctionAnalogy(Record):
    """Polhamus's analogy: the suction beyond the critical one turns to the normal. It costs nothing, and has no
    memory.

    Attributes:
        critical_suction: For every nose. By default it follows from the nose's radius and Reynolds number.
    """

    critical_suction: float | None = None


@dataclass(slots=True)
class VortexShedding(Record):
    """Leading edges and tips shed free vortices, station by station, so that their suction stays at the critical one.

    Attributes:
        critical_suction: For every nose. By default it follows from the nose's radius and Reynolds number.
    """

    critical_suction: float | None = None


class Collocation(StrEnum):
    """Where on a loft's panel the flow is solved.

    Attributes:
        mid_angle: At the middle of the cosine's angle. Second order in the panel size.
        panel_centre: At the centre, moved inward by 15% of the half thickness. First order.
    """

    mid_angle = "mid_angle"
    panel_centre = "panel_centre"


class ForceRoute(StrEnum):
    """How the inviscid force is found.

    Attributes:
        momentum: From the fluid's impulse, which does not need the leading edge resolved.
        pressure: By summing the panels' pressures.
    """

    momentum = "momentum"
    pressure = "pressure"


class Convection(StrEnum):
    """How the wake's nodes are advanced.

    Attributes:
        adams_bashforth: Second order.
        euler: First order.
    """

    adams_bashforth = "adams_bashforth"
    euler = "euler"


class BodyUpdate(StrEnum):
    """How a free body's velocity is advanced.

    Attributes:
        implicit: With the loads at the end of the step. Second order, and stable for light bodies.
        lagged: With the loads at its start. First order; diverges when the added mass is the larger.
    """

    implicit = "implicit"
    lagged = "lagged"


class ReturningWake(StrEnum):
    """How a wake that comes back to its own body acts on it.

    Attributes:
        cored: As another body's wake does, so that it may pass through the surface.
        singular: By its exact potential, as elsewhere. A wake that cuts the surface may make the run diverge.
    """

    cored = "cored"
    singular = "singular"


class Ageing(StrEnum):
    """Which of a free wake turns into vortex particles.

    Attributes:
        where_needed: What comes back to its body, and what lies beside the vortices of a separated flow.
        always: All but the rows at the edge, so that the wake spreads and breaks up. Nothing is lumped.
        never: None. A method that sheds from leading edges then turns their suction instead.
    """

    where_needed = "where_needed"
    always = "always"
    never = "never"


@dataclass(slots=True)
class Scheme(Record):
    """The choices of a method that are not components.

    Attributes:
        collocation: Where on a panel the flow is solved.
        forces: How the inviscid force is found.
        convection: How the wake's nodes are advanced.
        body_update: How a free body's velocity is advanced.
        returning_wake: How a wake acts that comes back to its body.
        ageing: What turns into particles. A singular wake never does.
        most_particles: For each surface. Beyond about as many, particles merge over longer distances.
    """

    collocation: Collocation | str = Collocation.mid_angle
    forces: ForceRoute | str = ForceRoute.momentum
    convection: Convection | str = Convection.adams_bashforth
    body_update: BodyUpdate | str = BodyUpdate.implicit
    returning_wake: ReturningWake | str = ReturningWake.cored
    ageing: Ageing | str = Ageing.where_needed
    most_particles: int = 4000


Kernels = FastKernels | PaperKernels | ReferenceKernels
Shedding = ExplicitKutta | PressureKutta | PaperKutta
Lumping = GradedLumping | PaperLumping | NoLumping
BoundaryLayer = IntegralBoundaryLayer | PaperBoundaryLayer
Separation = VortexShedding | SuctionAnalogy


@dataclass(slots=True)
class Method(Record):
    """What the three presets share. Each takes other components as keywords.

    Attributes:
        kernels: The sums over panels and vortices.
        shedding: The Kutta condition.
        lumping: What bounds the far wake.
        boundary_layer: What gives the viscous drag.
        scheme: The remaining choices.
        separation: What happens at a leading edge that stalls. With None, it never does.
    """

    kernels: Kernels = field(default_factory=FastKernels)
    shedding: Shedding = field(default_factory=ExplicitKutta)
    lumping: Lumping = field(default_factory=GradedLumping)
    boundary_layer: BoundaryLayer = field(default_factory=IntegralBoundaryLayer)
    scheme: Scheme = field(default_factory=Scheme)
    separation: Separation | None = None


@dataclass(slots=True)
class DefaultMethod(Method):
    """For attached flow. It has the members of `Method`."""


@dataclass(slots=True)
class RealFlowMethod(Method):
    """The default, and separation from leading edges and tips: for the large angles at which things swim."""

    separation: Separation | None = field(default_factory=VortexShedding)


@dataclass(slots=True)
class PaperMethod(Method):
    """The choices of Moored's paper, to reproduce its numbers and compare with them."""

    kernels: Kernels = field(default_factory=PaperKernels)
    shedding: Shedding = field(default_factory=PaperKutta)
    lumping: Lumping = field(default_factory=PaperLumping)
    boundary_layer: BoundaryLayer = field(default_factory=PaperBoundaryLayer)
    scheme: Scheme = field(
        default_factory=lambda: Scheme(
            Collocation.panel_centre,
            ForceRoute.pressure,
            Convection.euler,
            BodyUpdate.lagged,
            ReturningWake.singular,
            Ageing.never,
        )
    )
