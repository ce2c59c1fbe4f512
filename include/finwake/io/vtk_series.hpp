#pragma once

#include <cstddef>
#include <filesystem>
#include <optional>
#include <string>
#include <vector>

#include "finwake/core/cloned.hpp"
#include "finwake/io/run.hpp"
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
    Halves halves = Halves::panelled;  ///< Whether the mirror image is drawn too.
    /// The body whose position is the origin, which keeps it in view. None draws all in the frame of the still fluid.
    std::optional<std::size_t> follow = 0;
    std::optional<Grid> grid{};        ///< Adds a series of the flow on this grid, measured from that origin.
    std::vector<std::string> names{};  ///< One for each body. By default, "body 0" and so on.
    /// s. Continues the series: its frames up to this time stay, and later ones go. By default, it is replaced.
    std::optional<double> resume_at{};
};

namespace detail {
struct VtkCollections;
}  // namespace detail

/// A step observer that writes time series for ParaView, for a `Simulation` or a `School`: `body.pvd`, `wake.pvd` and,
/// with a grid, `field.pvd`. Each has its frames in a folder of the same name.
class VtkSeries {
public:
    /// Opens the series in `folder`, which is made if it is missing.
    explicit VtkSeries(const std::filesystem::path& folder, VtkOptions options = {});

    /// Writes the run's last step, if its number is a multiple of `every`.
    template <class Run>
    void operator()(const Run& run) {
        if (detail::school_of(run).last(0).number % static_cast<std::size_t>(options_.every) == 0) write(run);
    }

    /// Writes the run's last step, unless that is done.
    template <class Run>
    void write(const Run& run) {
        write_step(detail::school_of(run));
    }

private:
    void write_step(const SchoolBase& school);

    VtkOptions options_;
    detail::Cloned<detail::VtkCollections> collections_;
};

}  // namespace finwake

#ifndef FINWAKE_COMPILED
#include "finwake/io/vtk_series.ipp"
#endif
