// Wrote the folder `stored`, built against the release and given the release's example program:
//
//     released_1_0 write_stored_files stored 0 path/to/fin
#include <finwake/io.hpp>
#include <finwake/study.hpp>

#include <fstream>
#include <stdexcept>

#include "support/stored_cases.hpp"
#include "support/sweep_case.hpp"

namespace released_1_0_write_stored_files {

namespace fw = finwake;
using namespace released_1_0;

void checkpoints() {
    for_stored_checkpoints([](const std::string& name, auto run, int steps) {
        for (int n = 0; n < steps; ++n) run.step();
        fw::save_checkpoint(saved_part(run), "checkpoints/" + name + ".finwake");
        write_readings("checkpoints/" + name + "_state.txt", readings_of(run));
        write_readings("checkpoints/" + name + "_continued.txt", continuation_of(run, steps_a_cycle));
    });
}

// A host may keep the solver's state in a restart file of its own.
void restart_file() {
    Host host;
    for (int n = 0; n < steps_before_checkpoint; ++n) host.step();
    std::string own_state = "the host's own";
    fw::Archive archive;
    archive(host.solver, own_state);
    std::ofstream("checkpoints/flow_solver.archive", std::ios::binary) << archive.bytes();
}

// The files go on for a cycle past the checkpoint, as after a kill.
void histories_and_series() {
    fw::School<> school = pair_of_swimmers();
    record_cycle(school, "school");
    fw::save_checkpoint(school, "school/checkpoint.finwake");
    record_cycle(school, "school");
}

void unfinished_sweep() {
    std::vector<fw::Case> cases = sweep_cases();
    cases.resize(stored_sweep_rows);
    fw::sweep(cases, solve_sweep_case, {.file = "sweep.csv"});
}

const Registered registered("write_stored_files", [](const Arguments& arguments) {
    if (FINWAKE_VERSION_MAJOR != 1 || FINWAKE_VERSION_MINOR != 0)
        throw std::runtime_error("only release 1.0 may write these files");
    const std::filesystem::path fin = absolute(arguments.fin);
    create_directories(arguments.stored);
    current_path(arguments.stored);
    checkpoints();
    restart_file();
    histories_and_series();
    unfinished_sweep();
    expect(run_fin(fin, "fin", "--cycles 3"));
});

}  // namespace released_1_0_write_stored_files
