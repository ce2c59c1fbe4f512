#pragma once

#include <limits>

#include "finwake/io/checkpoint/format.hpp"
#include "finwake/simulation/swimmers.hpp"

// What tells one case from another. Types and functors cannot be stored, so they are known by what they do.
namespace finwake::detail {

/// Some numbers that describe a case. Its words are part of the file format, and must not change.
struct Trait {
    std::string topic;
    std::string item;
    std::vector<double> values;

    void archive(Archive& stored) { stored(topic, item, values); }
};

using Traits = std::vector<Trait>;

inline constexpr double input_tolerance = 1e-10;

/// Other machines round otherwise, so values agree within a share of the largest.
inline bool agree(std::span<const double> a, std::span<const double> b, double tolerance) {
    if (a.size() != b.size()) return false;
    double scale = 0;
    for (const double value : b) scale = std::isfinite(value) ? std::max(scale, std::abs(value)) : scale;
    for (std::size_t i = 0; i < a.size(); ++i) {
        const bool same = a[i] == b[i] || (std::isnan(a[i]) && std::isnan(b[i]));
        if (!same && !(std::abs(a[i] - b[i]) <= tolerance * scale)) return false;
    }
    return true;
}

/// A trait that only one side has is passed over, so that releases can add and drop them.
inline void require_same_case(const Traits& stored, const Traits& own, double tolerance) {
    std::map<std::string_view, const Trait*> items;
    for (const Trait& trait : stored) items[trait.item] = &trait;
    for (const Trait& trait : own) {
        const auto found = items.find(trait.item);
        if (found == items.end() || agree(found->second->values, trait.values, tolerance)) continue;
        const std::vector<double>& there = found->second->values;
        const bool single = there.size() == 1 && trait.values.size() == 1;
        fail("the checkpoint is of another case, which differs in its ", trait.topic, ": ", trait.item,
             single ? join(" is ", there[0], " in the file and ", trait.values[0], " here") : " is not the same");
    }
}

inline void append_point(std::vector<double>& values, const Vec3& point) {
    values.insert(values.end(), point.data(), point.data() + 3);
}

/// The values that `probe(values)` appends. A functor need not answer outside the run, and then gives fewer.
template <class Probe>
std::vector<double> probed(const Probe& probe) {
    std::vector<double> values;
    try {
        probe(values);
    } catch (const std::exception&) {
        values.push_back(std::numeric_limits<double>::quiet_NaN());
    }
    return values;
}

/// What the stored state's layout depends on.
inline void describe_meshes(const FlowState& flow, std::span<const Swimmer> swimmers, Traits& traits) {
    traits.push_back({"kind of run", "the number of bodies (0 for a FlowSolver)", {real(swimmers.size())}});
    traits.push_back({"mesh", "the number of surfaces", {real(flow.size())}});
    for (std::size_t b = 0; b < swimmers.size(); ++b) {
        traits.push_back(
            {"mesh", join("the number of parts of body ", b), {real(swimmers[b].parts().surfaces().size())}});
        const BodyBending* bending = swimmers[b].bending();
        traits.push_back({"structure", join("the layout of what bends in body ", b),
                          bending ? bending->sizes() : std::vector<double>()});
        Archive memory;
        Swimmer(swimmers[b]).actor().archive(memory);
        traits.push_back({"kinematics",
                          join("whether the motion of body ", b, " has a state"),
                          {memory.bytes().empty() ? 0.0 : 1.0}});
    }
    for (std::size_t s = 0; s < flow.size(); ++s) {
        const Mesh& mesh = flow.shapes[s].mesh();
        const auto add = [&](std::string_view item, std::vector<double> values) {
            traits.push_back({"mesh", join(item, " of surface ", s), std::move(values)});
        };
        std::vector<double> nodes;
        for (const Vec3& node : mesh.nodes) append_point(nodes, node);
        std::string links;
        for (const Panel& panel : mesh.panels) links += to_bytes(panel.nodes);
        for (const SheddingEdge& edge : mesh.shedding_edges) links += to_bytes(edge.upper, edge.lower);
        const std::uint32_t digest = crc32(links);
        add("the number of panels", {real(mesh.panels.size())});
        add("the symmetry", {static_cast<double>(mesh.symmetry)});
        add("the shape", nodes);
        add("the layout of panels and shedding edges", {real(digest >> 16U), real(digest & 0xFFFFU)});
        add("the reference length", {mesh.reference_length});
    }
}

/// Release 1.0 made other panels of some imported meshes. If its traits have the same nodes as `own` but other panels,
/// this drops those that depend on the panels, and lets masses agree that are as near as the two volumes may be.
inline StoredPanels allow_other_panels(const Traits& own, Traits& stored) {
    constexpr double volume_tolerance = 0.01;
    const auto is_of_panels = [](const Trait& trait) {
        return std::ranges::any_of(std::array{"the number of panels", "the layout of panels", "the reference length"},
                                   [&](std::string_view words) { return trait.item.starts_with(words); });
    };
    const auto has_twin = [&](const Trait& trait, double tolerance) {
        const auto twin = std::ranges::find(own, trait.item, &Trait::item);
        return twin != own.end() && agree(trait.values, twin->values, tolerance);
    };
    bool is_other = false;
    for (const Trait& trait : stored) {
        if (trait.item.starts_with("the shape") && !has_twin(trait, input_tolerance)) return StoredPanels::same;
        is_other = is_other || (trait.item.starts_with("the layout of panels") && !has_twin(trait, 0));
    }
    if (!is_other) return StoredPanels::same;
    std::erase_if(stored, [&](const Trait& trait) {
        return is_of_panels(trait) || (trait.topic == "mass" && has_twin(trait, volume_tolerance));
    });
    return StoredPanels::other;
}

inline void describe_settings(const Settings& settings, const Scheme& scheme, Traits& traits) {
    const auto add = [&](const char* item, std::optional<double> value) {
        traits.push_back({"settings", item, value ? std::vector{*value} : std::vector<double>()});
    };
    add("time_step", settings.time_step);
    add("period", settings.period);
    add("density", settings.fluid.density);
    add("kinematic_viscosity", settings.fluid.kinematic_viscosity);
    add("wake", static_cast<double>(settings.wake));
    add("core_radius", settings.core_radius);
    add("resolved_cycles", settings.resolved_cycles);
    add("tolerance", settings.tolerance);
    add("ground", settings.ground);
    const auto add_choice = [&](const char* item, auto choice) {
        traits.push_back({"method", join("the scheme's ", item), {static_cast<double>(choice)}});
    };
    add_choice("collocation", scheme.collocation);
    add_choice("forces", scheme.forces);
    add_choice("convection", scheme.convection);
    add_choice("body_update", scheme.body_update);
    add_choice("returning_wake", scheme.returning_wake);
    add_choice("ageing", scheme.ageing);
    add_choice("most_particles", scheme.most_particles);
}

inline std::string mass_item(std::size_t body) { return join("the mass of body ", body); }

inline void describe_masses(std::span<const Swimmer> swimmers, Traits& traits) {
    for (std::size_t b = 0; b < swimmers.size(); ++b)
        traits.push_back({"mass", mass_item(b), {swimmers[b].actor().mass()}});
}

inline void take_stored_masses(const Traits& stored, std::span<Swimmer> swimmers) {
    for (std::size_t b = 0; b < swimmers.size(); ++b) {
        const auto found = std::ranges::find(stored, mass_item(b), &Trait::item);
        if (found != stored.end() && found->values.size() == 1) swimmers[b].set_past_mass(found->values.front());
    }
}

/// Calls `visit(node, time)` for a few nodes, at the present time and at two before it.
template <class Visit>
void for_samples(std::span<const Vec3> nodes, double time, const Visit& visit) {
    for (const double when : {time, 0.8541 * time, 0.309 * time}) {
        for (std::size_t n = 0; n < nodes.size(); n += nodes.size() / 11 + 1) visit(nodes[n], when);
    }
}

/// These depend on the time, and on the state of the kinematics.
inline void describe_functors(const Settings& settings, const FlowState& flow, std::span<const Swimmer> swimmers,
                              Traits& traits) {
    traits.push_back({"settings", "onset", probed([&](std::vector<double>& values) {
                          if (!settings.onset) return;
                          for_samples(
                              flow.shapes.front().mesh().nodes, flow.clock.time,
                              [&](const Vec3& node, double time) { append_point(values, settings.onset(node, time)); });
                      })});
    for (std::size_t b = 0; b < swimmers.size(); ++b) {
        const auto motion = [&](std::vector<double>& values) {
            for (std::size_t part = 0; part < swimmers[b].parts().surfaces().size(); ++part) {
                // At the start, no motion has yet shown itself.
                for_samples(swimmers[b].parts().surfaces()[part].mesh().nodes,
                            std::max(flow.clock.time, settings.time_step), [&](const Vec3& node, double time) {
                                append_point(values, swimmers[b].actor().positions({&node, 1}, time, part).front());
                            });
            }
        };
        traits.push_back({"kinematics", join("the motion of body ", b), probed(motion)});
        if (!swimmers[b].bending()) continue;
        const StructureTraits own = swimmers[b].bending()->traits(std::max(flow.clock.time, settings.time_step));
        const auto add = [&](const char* item, const std::vector<double>& values) {
            traits.push_back({"structure", join("the structure's ", item, " in body ", b), values});
        };
        add("mass", own.masses);
        add("stiffness", own.stiffnesses);
        add("damping", own.damping);
        add("muscle", own.muscles);
    }
}

/// What each coupling makes of the next step, under a push in all six directions.
inline void probe_couplings(const Settings& settings, const FlowState& flow, std::span<const Swimmer> swimmers,
                            Traits& traits) {
    for (std::size_t b = 0; b < swimmers.size(); ++b) {
        const double length = swimmers[b].length();
        const double push = 1e-4 * settings.fluid.density * square(length * length / settings.time_step);
        const auto answer = [&](std::vector<double>& values) {
            Swimmer trial = swimmers[b];
            trial.predict({flow.clock.time + settings.time_step, differencing_share * settings.time_step},
                          flow.clock.difference.next(settings.time_step));
            const Loads loads{.inviscid_force = Vec3::Constant(push), .inviscid_moment = Vec3::Constant(push * length)};
            const BodyState state = trial.actor().correct(trial.coupling_step(), trial.trial(), loads);
            const double slowness = 100 * settings.time_step / length;
            append_point(values, slowness * state.velocity);
            append_point(values, slowness * length * state.angular_velocity);
            append_point(values, linear_part(state.extra_load) / push);
            append_point(values, angular_part(state.extra_load) / (push * length));
            append_point(values, trial.actor().pivot() / length);
            values.push_back(1);
        };
        traits.push_back({"coupling", join("the answer to a load of body ", b), probed(answer)});
    }
}

inline void probe_method(const AnyMethod& method, Traits& traits) {
    const auto kernels = [&](std::vector<double>& values) {
        const std::array segments{VortexSegment{Vec3::Zero(), Vec3::UnitX(), 1}};
        const std::array sheets{VortexSheet{.segments = segments, .core_radius = 0.3}};
        const Vec3 point(0.4, 0.2, 0.1);
        Vec3 velocity = Vec3::Zero();
        const std::array targets{Targets<Vec3>{{&point, 1}, {&velocity, 1}}};
        auto copy = method.kernels;
        copy->add(MirroredSum<Vec3>{sheets, targets, std::array{Mirror{}}, 0});
        append_point(values, velocity);
    };
    const auto shedding = [&](std::vector<double>& values) {
        append_point(values, method.shedding->element(EdgeMotion{{1, 0, 0.2}, {0.1, 0, 0.1}, Vec3::UnitX()}));
        values.push_back(method.shedding->residual(EdgeFlow{1, 0.7, 0.5, 0.9, 0.1, 1}));
        values.push_back(static_cast<double>(method.shedding->newest_vortex()));
    };
    const auto lumping = [&](std::vector<double>& values) {
        Wake wake{.columns = 2, .spans = {{0, 1}}};
        for (int row = 0; row <= 400; ++row) {
            append_row(wake, row);
            wake.node_row(wake.rows())[0] = Vec3(-row, 0, 0);
            wake.node_row(wake.rows())[1] = Vec3(-row, 1, 0);
            if (row > 0) wake.strengths.back() = row;
        }
        (*method.lumping)(wake, 390.5);
        values = {real(wake.rows())};
    };
    const auto boundary_layer = [&](std::vector<double>& values) {
        constexpr std::size_t count = 40;
        std::vector<double> arc(count), speed(count), fraction(count);
        const std::vector<double> length(count, 0.05), ones(count, 1), zeros(count);
        for (std::size_t i = 0; i < count; ++i) {
            arc[i] = 0.05 * (real(i) + 0.5);
            fraction[i] = std::abs(arc[i] - 1);
            speed[i] = std::tanh(10 * (arc[i] - 1)) * (1.1 - 0.15 * fraction[i]);
        }
        for (const double viscosity : {1e-5, 2e-7}) {
            std::vector<LayerStation> stations(count);
            const StripFlow strip{arc, length, ones, speed, zeros, fraction, ones, 1, {1, viscosity}};
            values.push_back((*method.boundary_layer)(strip, std::span(stations)).form_drag);
            values.push_back(0);
            for (const LayerStation& station : stations) values.back() += station.shear_stress * length[0];
        }
        values.push_back(real(method.boundary_layer->memory_size(count)));
    };
    const auto separation = [&](std::vector<double>& values) {
        const std::optional<ExcessSuction> excess = method.separation->excess_suction();
        if (!excess) return;
        values = {static_cast<double>(*excess), method.separation->critical({0.001, 1e3}),
                  method.separation->critical({0.02, 1e6})};
    };
    traits.push_back({"method", "the separation", probed(separation)});
    traits.push_back({"method", "the kernels' vortex", probed(kernels)});
    traits.push_back({"method", "the shedding", probed(shedding)});
    traits.push_back({"method", "the lumping", probed(lumping)});
    traits.push_back({"method", "the boundary layer", probed(boundary_layer)});
}

}  // namespace finwake::detail
