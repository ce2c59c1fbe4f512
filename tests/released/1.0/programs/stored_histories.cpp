// The release's histories and series of a school are continued from its checkpoint.
#include <finwake/io.hpp>

#include "../support/continued_folder.hpp"
#include "../support/stored_cases.hpp"

namespace released_1_0_stored_histories {

namespace fw = finwake;
using namespace released_1_0;

const Registered registered("stored_histories", [](const Arguments& arguments) {
    fw::School<> unbroken = pair_of_swimmers();
    for (int cycle = 0; cycle < 3; ++cycle) record_cycle(unbroken, "unbroken");

    copy_stored(arguments.stored / "school", "continued");
    fw::School<> resumed = pair_of_swimmers();
    fw::load_checkpoint(resumed, "continued/checkpoint.finwake");
    // The second cycle opens files that hold rows of both releases.
    for (int cycle = 1; cycle < 3; ++cycle) record_cycle(resumed, "continued");

    const ContinuedFolder folder{arguments.stored / "school", "continued", "unbroken", 1, arguments.drift};
    folder.check_history("steps.csv");
    folder.check_history("cycles.csv");
    for (const char* index : {"body.pvd", "wake.pvd", "field.pvd"}) expect(folder.check_series(index) >= 2);
});

}  // namespace released_1_0_stored_histories
