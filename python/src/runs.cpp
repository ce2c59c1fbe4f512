#include "define.hpp"
#include "run.hpp"

namespace finwake::python {
namespace {

using Means = std::vector<CycleAverage>;

Means run_cycle(const Changed<Run>& run, const Watchers& watchers) {
    return run->watched(watchers, run.turn(), [&](const auto& on_step, const auto& on_cycle) {
        Means means = run->cycle(on_step);
        on_cycle(means);
        return means;
    });
}

Means run_until_steady(const Changed<Run>& run, const Steadiness& steadiness, const Watchers& watchers) {
    return run->watched(watchers, run.turn(), [&](const auto& on_step, const auto& on_cycle) {
        return run->cycles_until_steady(steadiness, on_cycle, on_step);
    });
}

void set_histories(const Seen<Run>& run, const History<Step>& steps, const History<CycleAverage>& cycles) {
    run->steps = steps;
    run->cycles = cycles;
}

/// What the kinematics keep in checkpoints. Each function writes its value, or reads the stored one.
void define_archive(Definer& define) {
    constexpr auto exchange = []<class Value>(const Changed<Archive>& stored, Value value) {
        (*stored)(value);
        return value;
    };
    using Stored = const Changed<Archive>&;
    define.opaque<Holder<Archive>>("Archive");
    define(
        "archive", {"bytes"},
        +[](const std::optional<Bytes>& bytes) { return bytes ? hold<Archive>(bytes->content) : hold<Archive>(); },
        Gil::kept);
    define(
        "archive_bytes", {"archive"}, +[](Stored stored) { return Bytes{stored->bytes()}; }, Gil::kept);
    define(
        "archive_is_reading", {"archive"}, +[](Stored stored) { return stored->reading(); }, Gil::kept);
    define("exchange_number", {"archive", "a stored value"}, static_cast<double (*)(Stored, double)>(exchange),
           Gil::kept);
    define("exchange_text", {"archive", "a stored value"}, static_cast<std::string (*)(Stored, std::string)>(exchange),
           Gil::kept);
    define("exchange_numbers", {"archive", "a stored value"},
           static_cast<std::vector<double> (*)(Stored, std::vector<double>)>(exchange), Gil::kept);
}

void define_queries(Definer& define) {
    using It = const Seen<Run>&;
    define(
        "run_time", {"run"}, +[](It run) { return run->time(); }, Gil::kept);
    define(
        "last", {"run", "body"}, +[](It run, std::size_t body) { return run->last(body); }, Gil::kept);
    define(
        "first_surface", {"run", "body"}, +[](It run, std::size_t body) { return run->first_surface(body); },
        Gil::kept);
    define(
        "bending", {"run", "body", "part"},
        +[](It run, std::size_t body, std::size_t part) { return run->bending(body, part); });
    define(
        "run_warnings", {"run"}, +[](It run) { return run->warnings(); }, Gil::kept);
    define(
        "step_history", {"run"}, +[](It run) { return run->steps; }, Gil::kept);
    define(
        "cycle_history", {"run"}, +[](It run) { return run->cycles; }, Gil::kept);
    define("set_histories", {"run", "the steps' history", "the cycles' history"}, &set_histories, Gil::kept);
}

/// The member functions of plain results.
void define_results(Definer& define) {
    define(
        "rotation", {"orientation"},
        +[](const Mat3& orientation) { return BodyState{.orientation = orientation}.rotation(); }, Gil::kept);
    define(
        "along_course", {"mean"}, +[](const CycleAverage& mean) { return mean.along_course(); }, Gil::kept);
    define(
        "advanced", {"step", "velocities"},
        +[](const CouplingStep& step, const Vec6& velocities) { return step.advanced(velocities); }, Gil::kept);
    define(
        "warnings", {"diagnostics"}, +[](const Diagnostics& signs) { return signs.warnings(); }, Gil::kept);
#define FINWAKE_SIGN(sign) {#sign, signs.sign()},
    define(
        "raised_signs", {"diagnostics"},
        +[](const Diagnostics& signs) {
            return std::map<std::string, bool>{
                FINWAKE_EACH(FINWAKE_SIGN, separated, reversed_flow, coarse_step, routes_disagree, wake_near_wall,
                             wake_over_body, struck_by_wake, patchy_edge, no_shedding_edge, coarse_lumping,
                             unstable_feedback, stalled, coarse_structure, idle_clamp)};
        },
        Gil::kept);
}

}  // namespace

void define_runs(Definer& define) {
    define.opaque<Holder<Run>>("Run");
    define(
        "run", {"settings", "method"},
        +[](const Settings& settings, const detail::AnyMethod& method) { return hold<Run>(settings, method); });
    define(
        "copy_run", {"run"}, +[](const Seen<Run>& run) { return hold<Run>(*run); });
    define(
        "add", {"run", "body", "member"},
        +[](const Changed<Run>& run, const AnyBody& body, const PythonActor& actor) { run->add_body(body, actor); });
    define(
        "update", {"run", "body", "member"},
        +[](const Seen<Run>& run, std::size_t body, const PythonActor& actor) { run->replace_actor(body, actor); },
        Gil::kept);
    define(
        "start", {"run"}, +[](const Changed<Run>& run) { run->start(); });
    define(
        "step", {"run", "time_step"}, +[](const Changed<Run>& run, std::optional<double> time_step) {
            run->advance(time_step.value_or(run->settings().time_step));
        });
    define("run_cycle", {"run", "watchers"}, &run_cycle);
    define("run_until_steady", {"run", "steadiness", "watchers"}, &run_until_steady);
    define_queries(define);
    define_results(define);
    define_archive(define);
    define.defaults<Fluid, Settings, Steadiness, ExplicitKutta, PressureKutta, PaperKutta, GradedLumping, Transition,
                    IntegralBoundaryLayer, PaperBoundaryLayer, SuctionAnalogy, VortexShedding, Scheme, CarriageFriction,
                    PlateFriction, DragLaw, Spring, FixedSpeed, SelfPropelled, FreeBody, BodyState>();
}

}  // namespace finwake::python
