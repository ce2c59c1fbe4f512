#pragma once

#include <algorithm>
#include <cmath>
#include <map>
#include <memory>
#include <vector>

#include "finwake/kinematics/composition.hpp"
#include "finwake/structure/beam.hpp"
#include "finwake/structure/beam/body_slice.hpp"
#include "finwake/structure/beam/rod.hpp"
#include "finwake/structure/fitting.hpp"

namespace finwake {
namespace detail {

/// Lays a beam's tables along a body, as a rod on each side of the clamp.
class BeamFitter {
public:
    BeamFitter(const Beam& beam, const Surface& surface)
        : beam_(beam), body_(surface.data()), is_wing_(beam.along == BeamAxis::span), coordinate_(is_wing_ ? 1 : 0) {
        const Mesh& mesh = body_.mesh;
        nose_ = *std::ranges::min_element(mesh.nodes, {}, [](const Vec3& node) { return node.x(); });
        if (is_wing_ && mesh.dimensions == Dimensions::two)
            fail("a two-dimensional body has no span for a beam to run along; use BeamAxis::backbone, or a Plate");
        if (is_wing_ && body_.box.sizes().y() < body_.box.sizes().z() / 2)
            fail(
                "the body is upright, and a beam along a span runs along y; use a Plate, or turn it by the kinematics");
        if (is_wing_ || mesh.symmetry == Symmetry::none) return;
        if (beam.plane == BendPlane::sideways || beam.torsional_stiffness || beam.edgewise_stiffness) {
            fail("a backbone that bends sideways or twists would break the declared symmetry; ",
                 "give it BendPlane::up_and_down and a bending_stiffness alone");
        }
        nose_.y() = 0;
        share_ = mesh.symmetry == Symmetry::mirror ? 0.5 : 1;
    }

    [[nodiscard]] ElasticParts parts() const {
        const std::vector<double> places = stations();
        std::vector<std::size_t> held;
        for (std::size_t k = 0; k < places.size(); ++k) {
            if (beam_.clamped(on_axis(places[k]))) held.push_back(k);
        }
        if (held.empty())
            refuse_unclamped("the beam", "`clamped` is false at 129 even places on its axis, and at zero");
        if (held.back() - held.front() >= held.size()) {
            fail("the beam is clamped at ", places[held.front()], " m and at ", places[held.back()],
                 " m, and is free somewhere between; it keeps its length, so it can have only one clamp");
        }
        if (is_wing_ && held.front() > 0 && places.front() == 0 && body_.mesh.symmetry != Symmetry::none)
            fail("the beam is free at y = 0, where its bending would break the declared symmetry; clamp its root");
        ElasticParts found;
        const auto add = [&](std::size_t inside, std::size_t outside, double end) {
            const double step = places[outside] - places[inside];
            const double root = places[inside] + step * clamp_end(beam_.clamped, [&](double share) {
                                                     return on_axis(places[inside] + share * step);
                                                 });
            found.push_back(rod(root, end, std::abs(root - places[outside > inside ? held.front() : held.back()])));
        };
        if (held.front() > 0) add(held.front(), held.front() - 1, places.front());
        if (held.back() + 1 < places.size()) add(held.back(), held.back() + 1, places.back());
        return found;
    }

private:
    /// Even ones, and zero, where a clamp without width is most likely.
    [[nodiscard]] std::vector<double> stations() const {
        constexpr int count = 128;
        const double low = body_.box.min()[coordinate_];
        const double high = body_.box.max()[coordinate_];
        std::vector<double> places{std::clamp(0.0, low, high), high};
        for (int k = 0; k < count; ++k) places.push_back(low + (high - low) * k / count);
        std::erase_if(places, [&](double place) { return place != 0 && std::abs(place) < 1e-9 * (high - low); });
        places.push_back(low);
        std::ranges::sort(places);
        places.erase(std::unique(places.begin(), places.end()), places.end());
        return places;
    }

    [[nodiscard]] double table_place(double level) const { return is_wing_ ? std::abs(level) : level; }

    [[nodiscard]] double read(const Profile& table, const char* name, double level) const {
        const double value = table(table_place(level));
        require_positive(join("the beam's ", name, " at ", table_place(level), " m"), value);
        return value;
    }

    [[nodiscard]] double read_share(const Profile& table, const char* name, double level) const {
        const double share = table(table_place(level));
        if (!(share >= -1 && share <= 2))
            fail("the beam's ", name, " at ", table_place(level), " m is ", share, "; it must be a share of the chord");
        return share;
    }

    [[nodiscard]] Vec3 on_axis(double level) const {
        if (!is_wing_) return {level, nose_.y(), nose_.z()};
        const double share = beam_.elastic_axis ? read_share(beam_.elastic_axis, "elastic_axis", level) : 0.25;
        return slice_of(body_, coordinate_, level).on_chord(share);
    }

    /// The way in which a positive moment curves it.
    [[nodiscard]] Vec3 bending_way(const Vec3& tangent) const {
        if (!is_wing_) return beam_.plane == BendPlane::sideways ? Vec3::UnitY() : Vec3::UnitZ();
        return (tangent.y() > 0 ? 1 : -1) * Vec3(Vec3::UnitX().cross(tangent).normalized());
    }

    /// `depth` is how far the clamp goes on behind the root.
    [[nodiscard]] std::shared_ptr<const Rod> rod(double root, double end, double depth) const {
        auto made = std::make_shared<Rod>();
        made->coordinate = coordinate_;
        const auto level = [&](double element) { return root + (end - root) * element / beam_.elements; };
        for (int e = 0; e < beam_.elements; ++e) {
            const Vec3 start = on_axis(level(e));
            made->elements.push_back(element(start, on_axis(level(e + 1)) - start, level(e + 0.5)));
            add_masses(made->elements.back(), slice_of(body_, coordinate_, level(e + 0.5)), level(e + 0.5),
                       made->masses);
        }
        const Rod::Element& first = made->elements.front();
        made->unknown_count = beam_.elements * eigen_index(first.hinges.size());
        made->damping_times.assign(static_cast<std::size_t>(made->unknown_count), beam_.damping_time);
        if (beam_.muscle)
            made->muscle = [muscle = beam_.muscle, share = share_](double place, double t) {
                return share * muscle(place, t);
            };
        const double step = clamp_step * first.chord.norm();
        made->clamp = {
            {first.start, {(depth > step ? -clamp_step : clamp_step) * first.chord, step * first.hinges.front().axis}}};
        for (std::size_t n = 0; n < body_.mesh.nodes.size(); ++n) {
            if ((body_.mesh.nodes[n][coordinate_] - root) / (end - root) > 0) made->nodes.push_back(n);
        }
        made->rim_nodes = rim_of(body_.mesh, made->nodes);
        for (const std::size_t n : stressed_nodes(*made)) {
            const Vec3& node = body_.mesh.nodes[n];
            const std::size_t e = made->element_at(node);
            made->fibres.push_back({e, stress_per_moment(node, bending_way(made->elements[e].chord))});
        }
        return made;
    }

    /// 1/m³, in the solid section through a node. That is taken a little inside an end, which may be a point.
    [[nodiscard]] double stress_per_moment(const Vec3& node, const Vec3& way) const {
        const double inset = 1e-3 * body_.box.sizes()[coordinate_];
        const double level =
            std::clamp(node[coordinate_], body_.box.min()[coordinate_] + inset, body_.box.max()[coordinate_] - inset);
        const auto [known, is_new] = sections_.try_emplace(level);
        if (is_new) known->second = slice_of(body_, coordinate_, level);
        const BodySlice& slice = known->second;
        const Eigen::Index across = 1 - coordinate_;
        const Vec3 arm = node - slice.centre;
        // Half of a mirrored section cannot bend aside, whatever its product of inertia.
        const double product = share_ < 1 ? 0 : slice.product;
        const double sum = arm[across] * (slice.spread.z() * way[across] - product * way.z()) +
                           arm.z() * (slice.spread[across] * way.z() - product * way[across]);
        return std::abs(sum) / (slice.area * (slice.spread[across] * slice.spread.z() - square(product)));
    }

    [[nodiscard]] Rod::Element element(const Vec3& start, const Vec3& chord, double level) const {
        Rod::Element made{start, chord, table_place(level), {}};
        const Vec3 tangent = chord.normalized();
        const Vec3 way = bending_way(tangent);
        const auto add = [&](const Profile& table, const char* name, const Vec3& axis) {
            made.hinges.push_back({axis, std::sqrt(share_ * read(table, name, level) / chord.norm())});
        };
        add(beam_.bending_stiffness, "bending_stiffness", tangent.cross(way));
        if (beam_.torsional_stiffness) add(beam_.torsional_stiffness, "torsional_stiffness", tangent);
        if (beam_.edgewise_stiffness) add(beam_.edgewise_stiffness, "edgewise_stiffness", way);
        return made;
    }

    /// Four points have the section's mass, centre and inertia.
    void add_masses(const Rod::Element& element, const BodySlice& slice, double level,
                    std::vector<ElasticPart::PointMass>& masses) const {
        const double mass = beam_.mass ? share_ * read(beam_.mass, "mass", level) : beam_.density * slice.area;
        Vec3 centre = slice.centre;
        if (is_wing_ && beam_.centre_of_mass)
            centre = slice.on_chord(read_share(beam_.centre_of_mass, "centre_of_mass", level));
        Vec3 spread = slice.spread;
        if (beam_.inertia) {
            const double whole = share_ * read(beam_.inertia, "inertia", level);
            const double of_offset = mass * (centre - element.start - element.chord / 2).squaredNorm();
            if (whole < of_offset) {
                fail("the beam's inertia at ", table_place(level), " m is ", whole / share_,
                     " kg m, but its mass alone has ", of_offset / share_, " kg m about the axis");
            }
            spread = (whole - of_offset) / (mass * spread.sum()) * spread;
        }
        for (const Eigen::Index c : {1 - coordinate_, Eigen::Index{2}}) {
            for (const double side : {-1.0, 1.0}) {
                masses.push_back({centre + side * std::sqrt(2 * spread[c]) * Vec3(Vec3::Unit(c)),
                                  mass * std::abs(element.chord[coordinate_]) / 4});
            }
        }
    }

    const Beam& beam_;
    const SurfaceData& body_;
    bool is_wing_;
    Eigen::Index coordinate_;
    Vec3 nose_;
    double share_ = 1;                              // of a whole section, that is panelled
    mutable std::map<double, BodySlice> sections_;  // by their level, as many nodes share one
};

}  // namespace detail

FINWAKE_INLINE double MuscleWave::operator()(double x, double t) const {
    if (!(std::abs(wavelength) > 0))
        detail::fail("the muscle wave's wavelength is ", wavelength, " m; it must not be zero");
    detail::require_non_negative("the muscle wave's frequency", frequency);
    detail::require_non_negative("the muscle wave's ramp", ramp);
    const double gain = ramp > 0 ? detail::ramp_gain(t / ramp) : 1;
    return gain * amplitude(x) * std::sin(2 * detail::pi * (frequency * t - x / wavelength) + phase);
}

FINWAKE_INLINE ElasticParts Beam::fit(const Surface& surface) const {
    detail::require_clamp("the beam", clamped);
    detail::require_non_negative("the beam's damping_time", damping_time);
    detail::require_positive("the beam's density", density);
    detail::require_at_least("the beam's elements", elements, 2);
    detail::require_few_unknowns("the beam", 3.0 * elements);
    return detail::BeamFitter(*this, surface).parts();
}

}  // namespace finwake
