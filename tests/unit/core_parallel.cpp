#include "finwake/core/parallel.hpp"

#include <atomic>
#include <thread>
#include <vector>

#include "finwake/core/pool.hpp"
#include "support/checks.hpp"

namespace test_core_parallel {

using namespace finwake;
using namespace finwake::test;
using detail::parallel_for;

/// Loops of three within each other, deeper than a crew shares them.
void visit_nested(std::size_t depth, std::size_t first, std::vector<int>& visits) {
    if (depth == 0) {
        ++visits[first];
        return;
    }
    parallel_for(3, [&](std::size_t i) { visit_nested(depth - 1, 3 * first + i, visits); });
}

TEST_CASE("every task of loops within loops is run once, by any number of threads") {
    for (const int threads : {1, 2, 5, 11}) {
        const detail::ThreadLimit limit(threads);
        std::vector<int> visits(6561);
        detail::with_crew([&] {
            for (int round = 0; round < 4; ++round) visit_nested(8, 0, visits);
        });
        CHECK(visits == std::vector(6561, 4));
    }
}

TEST_CASE("of the tasks that throw, the first is heard, and the crew goes on") {
    const detail::ThreadLimit limit(4);
    detail::with_crew([] {
        const auto fail_from_37 = [](std::size_t i) {
            if (i >= 37) detail::fail("task ", i, " failed");
        };
        check_refusal([&] { parallel_for(100, fail_from_37); }, {"task 37 failed"});
        std::atomic<int> count = 0;
        parallel_for(100, [&](std::size_t) { ++count; });
        CHECK(count == 100);
    });
}

TEST_CASE("the first of the jobs side by side stays on the calling thread") {
    const detail::ThreadLimit limit(3);
    int strays = 0;
    int others = 0;
    const std::thread::id caller = std::this_thread::get_id();
    detail::with_crew([&] {
        for (int round = 0; round < 200; ++round)
            detail::side_by_side([&] { strays += std::this_thread::get_id() == caller ? 0 : 1; }, [&] { ++others; });
    });
    CHECK(strays == 0);
    CHECK(others == 200);
}

TEST_CASE("a loop ends although a member of the crew never comes") {
    detail::Crew crew(2);
    detail::Crew::Member self{&crew};
    int count = 0;
    const auto task = [&](std::size_t) { ++count; };
    crew.run(detail::tasks_of(50, task), self);
    CHECK(count == 50);
}

TEST_CASE("a thread that is kept from its core is left out, and tried again ever more seldom") {
    detail::Contention contention;
    contention.record(0, 0.1, 0.001);
    CHECK(contention.team_size(8, 0.1) == 8);
    double now = 0.1;
    int tries = 0;
    for (int stage = 0; stage < 1000; ++stage, now += 0.04) {
        const std::size_t team = contention.team_size(8, now);
        CHECK(team >= 7);
        tries += team == 8 ? 1 : 0;
        contention.record(now, now + 0.04, team == 8 ? 0.02 : 0);
    }
    CHECK(tries > 5);
    CHECK(tries < 20);
    CHECK(contention.team_size(1, now) == 1);
    CHECK(contention.team_size(8, now + 10) == 8);
}

TEST_CASE("a pool lends a workspace to one at a time, and its first to whoever is alone") {
    detail::Pool<int> pool;
    *pool.lease() = 7;
    {
        const auto first = pool.lease();
        const auto second = pool.lease();
        *second = 8;
        CHECK(*first == 7);
    }
    CHECK(*pool.lease() == 7);
}

}  // namespace test_core_parallel
