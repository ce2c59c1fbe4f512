#pragma once

#include "finwake/io/run.hpp"
#include "finwake/io/vtk/collection.hpp"
#include "finwake/io/vtk_frames.hpp"

namespace finwake {

/// Which halves of a flow with a symmetry are drawn.
enum class Halves {
    panelled,  ///< Only that at y ≥ 0.
    both       ///< Its mirror image too.
};

/// How a `VtkSeries` is written.
struct VtkOptions {
    int every = 1;                     ///< Only steps whose number is a multiple of this are written.
    Halves halves = Halves::panelled;  ///< See `Halves`.
    /// The body whose position is the origin, which keeps it in view. None draws all in the frame of the still fluid.
    std::optional<std::size_t> follow = 0;
    std::optional<Grid> grid{};        ///< Adds a series of the flow on this grid, measured from that origin.
    std::vector<std::string> names{};  ///< One for each body. By default, "body 0" and so on.
    /// s. Continues the series: its frames up to this time stay, and later ones go. By default, it is replaced.
    std::optional<double> resume_at{};
};

/// A step observer that writes time series for ParaView, for a `Simulation` or a `School`: `body.pvd`, `wake.pvd` and,
/// with a grid, `field.pvd`. Each has its frames in a folder of the same name.
class VtkSeries {
public:
    /// Opens the series in `folder`, which is made if it is missing.
    explicit VtkSeries(const std::filesystem::path& folder, VtkOptions options = {})
        : options_(checked(folder, std::move(options))),
          bodies_(folder, "body", ".vtp", options_.resume_at),
          wakes_(folder, "wake", ".vtp", options_.resume_at),
          fields_(folder, "field", ".vti", options_.resume_at) {}

    /// Writes the run's last step, if its number is a multiple of `every`.
    template <class Run>
    void operator()(const Run& run) {
        if (detail::school_of(run).last(0).number % static_cast<std::size_t>(options_.every) == 0) write(run);
    }

    /// Writes the run's last step, unless that is done.
    template <class Run>
    void write(const Run& run) {
        const auto& school = detail::school_of(run);
        const auto& flow = school.solver();
        detail::check_names(options_.names, school.size());
        const Vec3 origin = options_.follow ? school.last(*options_.follow).position : Vec3::Zero();
        const bool both = options_.halves == Halves::both && flow.surface().mesh().symmetry != Symmetry::none;
        std::vector<Part> bodies;
        std::vector<Part> wakes;
        for (std::size_t b = 0; b < school.size(); ++b) {
            detail::BodyFrame body;
            detail::WakeFrame wake;
            for (const bool mirrored : {false, true}) {
                if (mirrored && !both) break;
                for (std::size_t s = school.first_surface(b); s < detail::end_of_surfaces(school, b); ++s) {
                    body.add(flow.surface(s), flow.nodes(s), flow.flow(s), {origin, mirrored});
                    wake.add(flow.wake(s), flow.time(), {origin, mirrored});
                }
            }
            const std::string name = options_.names.empty() ? detail::join("body ", b) : options_.names[b];
            bodies.push_back({name, body.bytes()});
            wakes.push_back({name, wake.bytes()});
        }
        bodies_.add(flow.time(), bodies);
        wakes_.add(flow.time(), wakes);
        if (!options_.grid) return;
        const Part field{"field", detail::image_bytes(sample(flow.field(), *options_.grid, origin))};
        fields_.add(flow.time(), {&field, 1});
    }

private:
    using Part = detail::VtkCollection::Part;

    static VtkOptions checked(const std::filesystem::path& folder, VtkOptions options) {
        if (folder.empty()) detail::fail("the name of the VTK series' folder is empty");
        detail::require_at_least("the VTK series' `every`", options.every, 1);
        if (options.grid) options.grid->validate();
        if (options.resume_at) detail::require_finite("resume_at", *options.resume_at);
        return options;
    }

    VtkOptions options_;
    detail::VtkCollection bodies_;
    detail::VtkCollection wakes_;
    detail::VtkCollection fields_;
};

}  // namespace finwake
