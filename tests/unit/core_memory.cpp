#include <doctest/doctest.h>

#include <cstdint>
#include <filesystem>
#include <limits>
#include <string>

#include "finwake/core/control_groups.hpp"
#include "finwake/core/memory.hpp"
#include "finwake/geometry/bodies/ellipsoid.hpp"
#include "finwake/geometry/bodies/loft.hpp"
#include "finwake/geometry/bodies/wing.hpp"
#include "finwake/geometry/sections/shapes.hpp"
#include "support/scratch_folder.hpp"

namespace test_core_memory {

namespace fw = finwake;
using doctest::Contains;

struct MockSystem {
    support::ScratchFolder root;

    void put(const std::string& path, const std::string& text) const {
        std::filesystem::create_directories((root / path).parent_path());
        support::write_file(root / path, text + "\n");
    }

    /// Zero for none.
    [[nodiscard]] std::uint64_t group_limit() const {
        return fw::detail::control_group_memory(root.path().string()).value_or(0);
    }
};

TEST_CASE_FIXTURE(MockSystem, "the tightest of nested control groups limits the memory") {
    CHECK(group_limit() == 0);
    put("proc/self/mountinfo",
        "1 0 8:1 / / rw - ext4 /dev/a rw\n2 1 0:2 / /my\\040groups rw shared:4 - cgroup2 none rw");
    put("proc/self/cgroup", "0::/user/job:7/step");
    put("my groups/user/job:7/step/memory.max", "max");
    put("my groups/user/other/memory.max", "1000");
    CHECK(group_limit() == 0);
    put("my groups/user/job:7/memory.max", "5000");
    put("my groups/user/memory.max", "7000");
    CHECK(group_limit() == 5000);
    put("my groups/user/job:7/step/memory.max", "4000");
    CHECK(group_limit() == 4000);
    put("my groups/memory.max", "3000");
    const auto limit = fw::detail::system_memory_limit(root.path().string());
    CHECK_NOTHROW(fw::detail::require_memory("a case", 3000, limit));
    CHECK_THROWS_WITH_AS(fw::detail::require_memory("a case", 3001, limit), Contains("control group"), fw::Error);
}

TEST_CASE_FIXTURE(MockSystem, "control groups of version 1 limit the memory, also from within a container") {
    put("proc/self/mountinfo",
        "2 1 0:2 /pod /cpu rw - cgroup cgroup rw,cpu\n3 1 0:3 /pod /both rw - cgroup cgroup rw,memory,pids\n"
        "4 1 0:4 / /unified rw - cgroup2 cgroup2 rw");
    put("proc/self/cgroup", "2:cpu:/pod/other\n1:memory,pids:/pod/job\n0::/");
    put("cpu/job/memory.limit_in_bytes", "1000");
    put("both/other/memory.limit_in_bytes", "1000");
    put("both/job/memory.limit_in_bytes", "9223372036854771712");
    CHECK(fw::detail::system_memory_limit(root.path().string()).bytes <= fw::detail::machine_memory());
    put("both/memory.limit_in_bytes", "6000");
    CHECK(group_limit() == 6000);
    put("both/job/memory.limit_in_bytes", "2000");
    CHECK(group_limit() == 2000);
    put("proc/self/cgroup", "1:memory,pids:/pod2/job");
    CHECK(group_limit() == 0);
}

struct UntouchedPlanform {
    double semispan = 1;
    [[nodiscard]] static fw::PlanformCut at(double /*y*/) { throw fw::Error("the panelling has begun"); }
};

TEST_CASE("a body too large for the memory is refused before it is panelled") {
    constexpr int most = std::numeric_limits<int>::max();
    const fw::Section section = fw::naca4("0012");
    const Contains refusal("GB of memory");
    // The first has few enough panels, but each feels every trailing edge.
    for (const fw::Resolution& huge : {fw::Resolution{3, 300000}, {most, 1}, {most, most}}) {
        CHECK_THROWS_WITH_AS(fw::Wing(section, UntouchedPlanform{}, huge), refusal, fw::Error);
        CHECK_THROWS_WITH_AS(fw::Loft({{section, 1}, {section, 1, 0, {0, 1, 0}}}, huge), refusal, fw::Error);
    }
    CHECK_THROWS_WITH_AS(fw::Ellipsoid({1, 1, 1}, {most, most}), refusal, fw::Error);
}

}  // namespace test_core_memory
