#include <finwake/study/sweep_workers.hpp>

#include "define.hpp"
#include "run.hpp"

namespace finwake::python {

FINWAKE_RECORD(Fineness, resolution, steps);
FINWAKE_RECORD(ErrorEstimate, value, extrapolated, error, order, converging);
FINWAKE_CHOICE(EarlierRows, keep, retry_failures, discard);
FINWAKE_RECORD(SweepRow, parameters, results, error);

template <>
struct Convert<Cell> {
    static Cell read(nb::handle value, const std::string& name) {
        if (nb::isinstance<nb::str>(value)) return python::read<std::string>(value, name);
        if (PyNumber_Check(value.ptr()) == 0) refuse_type(value, name, "a number or a text");
        return python::read<double>(value, name);
    }
    static nb::object write(const Cell& cell) {
        return cell.is_number() ? python::write(cell.number()) : python::write(cell.text());
    }
};

template <>
struct Convert<Case> {
    static Case read(nb::handle value, const std::string& name) {
        Case one;
        for (const auto& [parameter, cell] : python::read<std::map<std::string, Cell>>(value, name))
            one.add(parameter, cell);
        return one;
    }
    static nb::object write(const Case& one) { return python::write(one.parameters()); }
};

/// What a sweep's table says of a case that has just come back.
struct Tally {
    SweepRow latest{};
    std::size_t finished = 0;
    std::size_t failed = 0;
};

FINWAKE_KEYWORDS(Tally, latest, finished, failed);

/// The table of a sweep whose cases Python's executor runs.
class Dealing {
public:
    Dealing(std::vector<Case> cases, const std::optional<std::filesystem::path>& file, EarlierRows earlier_rows)
        : cases_(std::move(cases)) {
        const auto note = [this](const SweepProgress& state) { tally_ = {state.latest, state.finished, state.failed}; };
        dealer_.emplace(cases_,
                        SweepOptions{.file = file.value_or(""), .earlier_rows = earlier_rows, .on_progress = note});
    }

    std::optional<std::size_t> deal() { return dealer().deal(); }

    /// Nothing once the file cannot be written; `finish` then throws the cause.
    std::optional<Tally> record(std::size_t index, const CaseResults& results,
                                const std::optional<std::string>& error) {
        const auto outcome = [&](const Case& /*one*/) { return error ? throw std::runtime_error(*error) : results; };
        dealer().record(index, detail::run_case(outcome, cases_.at(index)));
        return std::exchange(tally_, std::nullopt);
    }

    std::vector<SweepRow> finish() {
        std::vector<SweepRow> rows = dealer().finish();
        close();
        return rows;
    }

    /// Lets another sweep have the file.
    void close() { dealer_.reset(); }

private:
    detail::SweepDealer& dealer() {
        if (!dealer_) fail("the sweep has ended");
        return *dealer_;
    }

    std::vector<Case> cases_;
    std::optional<Tally> tally_;
    std::optional<detail::SweepDealer> dealer_;
};

template <>
inline constexpr const char* native_name<Holder<Dealing>> = "sweep";

namespace {

double& towing_speed(Run& run) {
    FixedSpeed* towing = run.actor_of(0).towing();
    if (towing == nullptr) fail("the search for a cruise needs a simulation whose coupling is a FixedSpeed");
    return towing->speed;
}

class WatchedTow final : public detail::Tow {
public:
    WatchedTow(Run& run, std::function<void()> on_step, std::function<void(const std::vector<CycleAverage>&)> on_cycle)
        : run_(run), on_step_(std::move(on_step)), on_cycle_(std::move(on_cycle)) {}

    [[nodiscard]] const Settings& settings() const override { return run_.settings(); }
    [[nodiscard]] double time() const override { return run_.time(); }
    double& speed() override { return towing_speed(run_); }
    CycleAverage run_cycle() override { return run_.cycle(on_step_).front(); }
    void show(const CycleAverage& mean) override { on_cycle_({mean}); }

    void step() override {
        run_.step();
        on_step_();
    }

private:
    Run& run_;
    std::function<void()> on_step_;
    std::function<void(const std::vector<CycleAverage>&)> on_cycle_;
};

Cruise search_for_cruise(const Changed<Run>& run, const Steadiness& steadiness, const Watchers& watchers) {
    return run->watched(watchers, run.turn(), [&](const auto& on_step, const auto& on_cycle) {
        WatchedTow tow(*run, on_step, on_cycle);
        return detail::search_for_cruise(tow, steadiness);
    });
}

void define_sweeps(Definer& define) {
    using It = const Changed<Dealing>&;
    define.opaque<Holder<Dealing>>("Dealing");
    define(
        "open_sweep", {"cases", "file", "earlier_rows"},
        +[](const std::vector<Case>& cases, const std::optional<std::filesystem::path>& file,
            EarlierRows earlier_rows) { return hold<Dealing>(cases, file, earlier_rows); });
    define(
        "deal", {"sweep"}, +[](It sweep) { return sweep->deal(); }, Gil::kept);
    define(
        "record", {"sweep", "index", "results", "error"},
        +[](It sweep, std::size_t index, const CaseResults& results, const std::optional<std::string>& error) {
            return sweep->record(index, results, error);
        });
    define(
        "finish_sweep", {"sweep"}, +[](It sweep) { return sweep->finish(); });
    define(
        "close_sweep", {"sweep"}, +[](It sweep) { sweep->close(); }, Gil::kept);
}

}  // namespace

void define_studies(Definer& define) {
    define("find_cruise", {"towed", "steadiness", "watchers"}, &search_for_cruise);
    define(
        "towing_speed", {"towed"}, +[](const Seen<Run>& run) { return towing_speed(*run); }, Gil::kept);
    define(
        "refinement_levels", {"coarsest", "ratio"},
        +[](const Fineness& coarsest, double ratio) {
            return refine([](const Fineness& /*level*/) { return 0; }, coarsest, ratio).levels;
        },
        Gil::kept);
    define(
        "error_estimate", {"the refined quantity", "ratio"},
        +[](const std::array<double, 3>& values, double ratio) {
            return Refinement<double>{{}, values, ratio}.estimate();
        },
        Gil::kept);
    define_sweeps(define);
}

}  // namespace finwake::python
