// The example program takes all of the release's flags, and resumes the release's output folder.
#include <cstdio>

#include "../support/continued_folder.hpp"
#include "../support/stored_cases.hpp"

namespace released_1_0_stored_fin {

using namespace released_1_0;

const Registered registered("stored_fin", [](const Arguments& arguments) {
    if (arguments.fin.empty()) {
        std::puts("skipped: the examples are not built");
        return;
    }
    copy_stored(arguments.stored / "fin", "continued");
    expect(run_fin(arguments.fin, "continued", "--cycles 4 --resume"));
    expect(run_fin(arguments.fin, "unbroken", "--cycles 4"));

    // The checkpoint is from before the last of the three cycles.
    const ContinuedFolder folder{arguments.stored / "fin", "continued", "unbroken", 2 / 1.5, arguments.drift};
    folder.check_history("steps.csv");
    folder.check_history("cycles.csv");
    for (const char* index : {"body.pvd", "wake.pvd", "field.pvd"}) expect(folder.check_series(index) >= 2);
    expect(std::filesystem::exists("continued/mean_field.vti"));
});

}  // namespace released_1_0_stored_fin
