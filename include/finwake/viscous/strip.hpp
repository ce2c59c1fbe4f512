#pragma once

#include <concepts>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <span>

#include "finwake/core/fluid.hpp"
#include "finwake/core/vector.hpp"

namespace finwake {

/// The forward pressure forces of a strip, which are all that a boundary layer can take from it.
struct StripSuction {
    double thrust = 0;        ///< N: the suction along the chord, as far as it acts against the onset flow
    double head_on_area = 0;  ///< m²: the area seen along the chord, which is that of the strip's thickness
};

/// The time step that ends in a strip's flow, for a model with memory. A `Vec2` lies in the wall at its station, with x
/// along rising arc length and y across the strip. A step may be tried many times from the same `before`.
struct StripStep {
    double duration = 0;  ///< s, positive
    /// Whether this is a run's first step, before which the fluid was at rest.
    bool from_rest = false;
    std::span<const Vec2> velocity{};  ///< m/s of the outer flow relative to the wall, at each station
    /// A unit vector along the onset flow, in axes that turn with the strip; zero if there is no such flow.
    Vec3 onset_direction = Vec3::Zero();
    /// What the model left in `after` in the last step. It is empty if there was none, or if it was taken by a model or
    /// a release with another size of memory.
    std::span<const double> before{};
    std::span<double> after{};  ///< to be filled with finite numbers; it comes as zeros
    /// May be filled with the unit vector along which each station's shear acts. Zero means along the outer flow.
    std::span<Vec2> shear_direction{};
};

/// The outer flow along one streamwise strip. Every array has one value a station, in order from the tail on the lower
/// side, round the nose, to the tail on the upper side.
struct StripFlow {
    std::span<const double> arc_length{};           ///< m, of each station, rising
    std::span<const double> length{};               ///< m of arc that each station stands for
    std::span<const double> width{};                ///< m across the strip: a station's area over its length
    std::span<const double> streamwise_velocity{};  ///< m/s relative to the wall, signed along rising arc length
    std::span<const double> cross_velocity{};       ///< m/s, the magnitude of the rest of that velocity
    std::span<const double> chord_fraction{};       ///< 0 at the nose, 1 at the tail
    /// Cosine of the angle between the outer flow at the station and the onset flow; 0 where either vanishes.
    /// It gives the friction's share of the profile drag.
    std::span<const double> onset_cosine{};
    double onset_speed = 0;                 ///< m/s of the undisturbed fluid relative to the strip; may be 0
    Fluid fluid{};                          ///< The settings' fluid.
    std::optional<StripSuction> suction{};  ///< if the inviscid forces are known
    std::optional<StripStep> step{};        ///< if the model has a memory; without it the flow is steady
};

/// The state of the boundary layer at a station. A separation bubble counts as separated.
enum class LayerState : std::uint8_t {
    laminar,    ///< Attached, ahead of transition.
    turbulent,  ///< Attached, behind it.
    separated   ///< Off the wall.
};

/// The boundary layer at one station.
struct LayerStation {
    /// Pa, the mean over the station's length, along the outer flow at the station. It can be slightly negative where
    /// that length holds a stagnation point, and is so wherever an unsteady layer has reversed before the outer flow.
    double shear_stress = 0;
    double momentum_thickness = 0;           ///< m
    double displacement_thickness = 0;       ///< m
    LayerState state = LayerState::laminar;  ///< Laminar, turbulent or separated.
};

/// What the boundary layer does to a strip as a whole.
struct StripDrag {
    double form_drag = 0;           ///< N along the onset flow, in addition to the shear's own component along it
    double separated_fraction = 0;  ///< share of the strip's length behind a separation that stays open to the tail
};

/// A boundary-layer component: fills one `LayerStation` for each station of a strip. It is called from several threads
/// at once, and must not throw on finite input. It may offer `void validate() const`. If it offers
/// `std::size_t memory_size(std::size_t stations) const`, so many numbers are kept for it on each strip: see
/// `StripStep`.
template <class Model>
concept BoundaryLayerModel = std::semiregular<Model> &&
    requires(const Model model, const StripFlow& flow, std::span<LayerStation> stations) {
    { model(flow, stations) } -> std::same_as<StripDrag>;
};

}  // namespace finwake
