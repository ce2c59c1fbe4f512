#include <cstdlib>

#include "support/checks.hpp"
#include "support/random_cases.hpp"

namespace test_random_cases {

using namespace finwake::test;

std::uint64_t from_environment(const char* name, std::uint64_t otherwise) {
    const char* text = std::getenv(name);
    return text == nullptr ? otherwise : std::stoull(text);
}

TEST_CASE("an ordinary case converges under refinement, or warns") {
    const std::uint64_t first = from_environment("FINWAKE_FIRST_SEED", 0);
    const std::uint64_t count = from_environment("FINWAKE_RANDOM_CASES", 12);
    std::uint64_t quiet = 0;
    for (std::uint64_t seed = first; seed < first + count; ++seed) {
        const RandomCase drawn(seed);
        INFO(drawn.description());
        const Verdict verdict(drawn);
        INFO("the last two changes: ", verdict.changes[verdict.changes.size() - 2], ", ", verdict.changes.back());
        CHECK((verdict.converges() || verdict.warns));
        if (!verdict.warns) ++quiet;
    }
    // To warn of everything would pass too.
    if (count >= 12) CHECK(3 * quiet >= count);
}

}  // namespace test_random_cases
