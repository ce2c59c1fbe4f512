#pragma once

namespace finwake {

/// Where on a loft's panel the flow is solved.
enum class Collocation {
    mid_angle,    ///< At the middle of the cosine's angle. Second order in the panel size.
    panel_centre  ///< At the centre, moved inward by 15% of the half thickness. First order.
};

/// How the inviscid force is found.
enum class ForceRoute {
    momentum,  ///< From the fluid's impulse, which does not need the leading edge resolved.
    pressure   ///< By summing the panels' pressures.
};

/// How the wake's nodes are advanced.
enum class Convection {
    adams_bashforth,  ///< Second order.
    euler             ///< First order.
};

/// How a free body's velocity is advanced.
enum class BodyUpdate {
    implicit,  ///< With the loads at the end of the step. Second order, and stable for light bodies.
    lagged     ///< With the loads at its start. First order; diverges when the added mass is the larger.
};

/// How a wake that comes back to its own body acts on it.
enum class ReturningWake {
    cored,    ///< As another body's wake does, so that it may pass through the surface.
    singular  ///< By its exact potential, as elsewhere. A wake that cuts the surface may make the run diverge.
};

/// Which of a free wake turns into vortex particles.
enum class Ageing {
    where_needed,  ///< What comes back to its body, and what lies beside the vortices of a separated flow.
    always,        ///< All but the rows at the edge, so that the wake spreads and breaks up. Nothing is lumped.
    never          ///< None. A method that sheds from leading edges then turns their suction instead.
};

/// The choices of a method that are not components.
struct Scheme {
    Collocation collocation = Collocation::mid_angle;     ///< Where on a panel the flow is solved.
    ForceRoute forces = ForceRoute::momentum;             ///< How the inviscid force is found.
    Convection convection = Convection::adams_bashforth;  ///< How the wake's nodes are advanced.
    BodyUpdate body_update = BodyUpdate::implicit;        ///< How a free body's velocity is advanced.
    ReturningWake returning_wake = ReturningWake::cored;  ///< How a wake acts that comes back to its body.
    Ageing ageing = Ageing::where_needed;                 ///< What turns into particles. A singular wake never does.
    int most_particles = 4000;  ///< For each surface. Beyond about as many, particles merge over longer distances.
};

}  // namespace finwake
