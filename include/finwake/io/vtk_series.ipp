#pragma once

#include <utility>

#include "finwake/io/vtk/collection.hpp"
#include "finwake/io/vtk/frames.hpp"
#include "finwake/io/vtk_series.hpp"

namespace finwake {
namespace detail {

struct VtkCollections {
    VtkCollections(const std::filesystem::path& folder, std::optional<double> resume_at)
        : bodies(folder, "body", ".vtp", resume_at),
          wakes(folder, "wake", ".vtp", resume_at),
          fields(folder, "field", ".vti", resume_at) {}

    VtkCollection bodies;
    VtkCollection wakes;
    VtkCollection fields;
};

inline VtkOptions checked_for_series(const std::filesystem::path& folder, VtkOptions options) {
    if (folder.empty()) fail("the name of the VTK series' folder is empty");
    require_at_least("the VTK series' `every`", options.every, 1);
    if (options.grid) options.grid->validate();
    if (options.resume_at) require_finite("resume_at", *options.resume_at);
    return options;
}

}  // namespace detail

FINWAKE_INLINE VtkSeries::VtkSeries(const std::filesystem::path& folder, VtkOptions options)
    : options_(detail::checked_for_series(folder, std::move(options))),
      collections_(detail::Cloned<detail::VtkCollections>::make(folder, options_.resume_at)) {}

FINWAKE_INLINE void VtkSeries::write_bodies(std::span<const detail::DrawnBody> drawn, double time, const Vec3& origin) {
    const bool both =
        options_.halves == Halves::both && drawn.front().front().surface->mesh().symmetry != Symmetry::none;
    std::vector<detail::VtkCollection::Part> bodies;
    std::vector<detail::VtkCollection::Part> wakes;
    for (std::size_t b = 0; b < drawn.size(); ++b) {
        detail::BodyFrame body;
        detail::WakeFrame wake;
        for (const bool mirrored : {false, true}) {
            if (mirrored && !both) break;
            for (const detail::DrawnSurface& each : drawn[b]) {
                body.add(*each.surface, each.nodes, *each.flow, {origin, mirrored});
                wake.add(each.wake, time, {origin, mirrored});
            }
        }
        const std::string name = options_.names.empty() ? detail::join("body ", b) : options_.names[b];
        bodies.push_back({name, body.bytes()});
        wakes.push_back({name, wake.bytes()});
    }
    collections_->bodies.add(time, bodies);
    collections_->wakes.add(time, wakes);
}

FINWAKE_INLINE void VtkSeries::write_field(const FlowField& field, const Grid& grid, double time, const Vec3& origin) {
    const detail::VtkCollection::Part image{"field", detail::image_bytes(sample(field, grid, origin))};
    collections_->fields.add(time, {&image, 1});
}

}  // namespace finwake
