#include "define.hpp"
#include "flow.hpp"
#include "members/fields.hpp"

namespace finwake::python {

FINWAKE_CHOICE(Halves, panelled, both);
FINWAKE_CHOICE(Resume, same_case, same_mesh);
FINWAKE_KEYWORDS(HistoryOptions, names, resume_at);
FINWAKE_KEYWORDS(VtkOptions, every, halves, follow, grid, names, resume_at);

template <>
inline constexpr const char* native_name<Holder<StepHistory>> = "StepHistory";
template <>
inline constexpr const char* native_name<Holder<CycleHistory>> = "CycleHistory";
template <>
inline constexpr const char* native_name<Holder<VtkSeries>> = "VtkSeries";
template <>
inline constexpr const char* native_name<Holder<MeanField>> = "MeanField";

namespace {

using Path = std::filesystem::path;

template <class Observer, class Options>
Held<Observer> open_observer(const Path& path, const Options& options) {
    return hold<Observer>(path, options);
}

template <class Observer>
void show_step(const Changed<Observer>& observer, const Seen<Run>& run) {
    (*observer)(static_cast<const SchoolBase&>(*run));
}

template <class Observer>
void sync(const Changed<Observer>& observer) {
    observer->sync();
}

void define_checkpoints(Definer& define) {
    using Saved = const RunOrFlow<Use::look>&;
    using Loaded = const RunOrFlow<Use::change>&;
    define(
        "save_checkpoint", {"run", "path"},
        +[](Saved run, const Path& path) { run.with([&](const auto& own) { save_checkpoint(own, path); }); });
    define(
        "load_checkpoint", {"run", "path", "resume"}, +[](Loaded run, const Path& path, Resume resume) {
            run.with([&](auto& own) { load_checkpoint(own, path, resume); });
        });
    define(
        "checkpoint_bytes", {"run"},
        +[](Saved run) { return Bytes{run.with([](const auto& own) { return detail::checkpoint_bytes(own); })}; });
    define(
        "restore_checkpoint", {"run", "checkpoint"}, +[](Loaded run, const Bytes& bytes) {
            run.with([&](auto& own) { detail::restore_checkpoint(own, bytes.content); });
        });
}

}  // namespace

void define_output(Definer& define) {
    define.opaque<Holder<StepHistory>>("StepHistory");
    define("open_step_history", {"path", "options"}, &open_observer<StepHistory, HistoryOptions>);
    define("write_steps", {"history", "run"}, &show_step<StepHistory>);
    define("sync_steps", {"history"}, &sync<StepHistory>);

    define.opaque<Holder<CycleHistory>>("CycleHistory");
    define("open_cycle_history", {"path", "options"}, &open_observer<CycleHistory, HistoryOptions>);
    define(
        "write_cycles", {"history", "means"},
        +[](const Changed<CycleHistory>& history, const std::vector<CycleAverage>& means) { (*history)(means); });
    define("sync_cycles", {"history"}, &sync<CycleHistory>);

    define.opaque<Holder<VtkSeries>>("VtkSeries");
    define("open_vtk_series", {"folder", "options"}, &open_observer<VtkSeries, VtkOptions>);
    define("show_frame", {"series", "run"}, &show_step<VtkSeries>);
    define(
        "write_frame", {"series", "run"}, +[](const Changed<VtkSeries>& series, const Seen<Run>& run) {
            series->write(static_cast<const SchoolBase&>(*run));
        });

    define.opaque<Holder<MeanField>>("MeanField");
    define(
        "mean_field", {"grid", "body"},
        +[](const Grid& grid, std::size_t body) { return hold<MeanField>(grid, body); });
    define("add_to_mean", {"mean", "run"}, &show_step<MeanField>);
    define(
        "mean_result", {"mean"}, +[](const Seen<MeanField>& mean) { return mean->result(); });

    define_checkpoints(define);
    define.defaults<HistoryOptions, VtkOptions>();
}

}  // namespace finwake::python
