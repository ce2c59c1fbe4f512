// The release's checkpoints give the state that it saw, and go on as it did.
#include <finwake/io/checkpoint.hpp>

#include "../support/stored_cases.hpp"

namespace released_1_0_stored_checkpoints {

namespace fw = finwake;
using namespace released_1_0;

constexpr double rounding = 1e-10;  // The readings have 12 digits.

void every_checkpoint_goes_on(const std::filesystem::path& folder, double drift) {
    for_stored_checkpoints([&](const std::string& name, auto unbroken, int steps) {
        auto resumed = unbroken;
        auto saved_again = unbroken;
        fw::load_checkpoint(saved_part(resumed), folder / (name + ".finwake"));
        expect_agreement(name + ", loaded", readings_of(resumed), read_readings(folder / (name + "_state.txt")),
                         rounding);
        fw::save_checkpoint(saved_part(resumed), "again.finwake");
        fw::load_checkpoint(saved_part(saved_again), "again.finwake");

        const Readings continued = continuation_of(resumed, steps_a_cycle);
        for (int n = 0; n < steps; ++n) unbroken.step();
        expect_agreement(name + ", against the release", continued, read_readings(folder / (name + "_continued.txt")),
                         drift);
        expect_agreement(name + ", against an unbroken run", continued, continuation_of(unbroken, steps_a_cycle),
                         drift);
        expect_agreement(name + ", saved again", continuation_of(saved_again, steps_a_cycle), continued, rounding);
    });
}

void restart_file_goes_on(const std::filesystem::path& folder, double drift) {
    Host host;
    std::string own_state;
    fw::Archive archive(contents(folder / "flow_solver.archive"));
    archive(host.solver, own_state);
    expect(own_state == "the host's own" && archive.unread() == 0);
    expect_agreement("restart file", continuation_of(host, steps_a_cycle),
                     read_readings(folder / "flow_solver_continued.txt"), drift);
}

// Other options stand in for components that a later release has changed. The release itself tells them apart.
void changed_components_go_on(const std::filesystem::path& folder) {
    constexpr bool is_later = FINWAKE_VERSION_MAJOR > 1 || FINWAKE_VERSION_MINOR > 0;
    fw::DefaultMethod changed;
    changed.lumping.rows = 5;
    changed.boundary_layer.transition = {0.1, 0.1};
    auto sim = swimmer(stored_settings(), changed);
    fw::load_checkpoint(sim, folder / "swimmer.finwake", is_later ? fw::Resume::same_case : fw::Resume::same_mesh);
    const double speed = sim.last().speed;
    expect(sim.step().number == steps_before_checkpoint + 1);
    expect_close(sim.last().speed, speed, 0.02);
}

void another_case_is_refused(const std::filesystem::path& folder) {
    fw::Settings salty = stored_settings();
    salty.fluid.density = 1025;
    auto sim = swimmer(salty);
    expect_throw<fw::Error>([&] { fw::load_checkpoint(sim, folder / "swimmer.finwake"); });
    expect(sim.time() == 0);
}

const Registered registered("stored_checkpoints", [](const Arguments& arguments) {
    copy_stored(arguments.stored / "checkpoints", "checkpoints");
    every_checkpoint_goes_on("checkpoints", arguments.drift);
    restart_file_goes_on("checkpoints", arguments.drift);
    changed_components_go_on("checkpoints");
    another_case_is_refused("checkpoints");
});

}  // namespace released_1_0_stored_checkpoints
