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

/// The choices of a method that are not components.
struct Scheme {
    Collocation collocation = Collocation::mid_angle;     ///< See `Collocation`.
    ForceRoute forces = ForceRoute::momentum;             ///< See `ForceRoute`.
    Convection convection = Convection::adams_bashforth;  ///< See `Convection`.
    BodyUpdate body_update = BodyUpdate::implicit;        ///< See `BodyUpdate`.
    ReturningWake returning_wake = ReturningWake::cored;  ///< See `ReturningWake`.
};

}  // namespace finwake
