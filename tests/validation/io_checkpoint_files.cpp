// The checkpoint's format: damaged files, and those that earlier releases stored.
#include <doctest/doctest.h>

#include <cstdlib>
#include <filesystem>
#include <string>

#include "finwake/finwake.hpp"
#include "finwake/io/checkpoint.hpp"
#include "finwake/io/checkpoint/format.hpp"
#include "support/checkpoint_sample.hpp"
#include "support/checks.hpp"
#include "support/reimported_sample.hpp"
#include "support/scratch_folder.hpp"

namespace test_io_checkpoint_files {

namespace fw = finwake;
namespace fs = std::filesystem;
using fw::detail::checkpoint_bytes;
using fw::test::check_refusal;

TEST_CASE("each fault of a file has its own error") {
    const support::ScratchFolder folder;
    const fs::path path = folder / "run.finwake";
    auto sim = support::checkpoint_sample_case();
    sim.step();
    const std::string good = checkpoint_bytes(sim);
    sim.step();
    const std::string before = checkpoint_bytes(sim);
    const auto load = [&] { fw::load_checkpoint(sim, path); };
    const auto check_refused = [&](const std::string& bytes, const char* words) {
        support::write_file(path, bytes);
        check_refusal(load, {words, path.string()});
    };
    const auto flipped = [&](std::size_t place) {
        return std::string(good).replace(place, 1, 1, char(good[place] ^ 2));
    };

    check_refusal(load, {"no such file"});
    check_refused("", "empty");
    check_refused("time,speed\n0,1\n", "not a finwake checkpoint");
    for (const std::size_t size : {std::size_t{3}, std::size_t{20}, good.size() / 2, good.size() - 1})
        check_refused(good.substr(0, size), "truncated");
    check_refused(std::string(good).replace(8, 1, 1, '\4'), "format version 4");
    for (std::size_t place = 24; place < good.size(); place += 499) check_refused(flipped(place), "checksum is wrong");
    check_refused(good + "\n", "should have");
    fs::resize_file(path, fw::detail::checkpoint_size_limit + 1);  // sparse
    check_refusal(load, {"too large"});

    // Sound as a file, but not as a state. The caches are read last.
    for (const char* name : {"case", "state", "caches"}) {
        auto sections = fw::detail::unpack_checkpoint(good);
        sections[name].resize(sections[name].size() - 8);
        check_refused(fw::detail::pack_checkpoint(sections), "does not fit");
        sections.erase(name);
        check_refused(fw::detail::pack_checkpoint(sections), "has no section");
    }
    check_refused(fw::detail::sealed_checkpoint(fw::detail::to_bytes(std::uint64_t{1} << 60U)), "more than it holds");
    CHECK((checkpoint_bytes(sim) == before));
    CHECK(fw::detail::crc32("123456789") == 0xCBF43926U);

    if (!fs::exists("/dev/full")) return;
    support::write_file(path, good);
    fs::create_symlink("/dev/full", folder / "run.finwake.part");
    check_refusal([&] { fw::save_checkpoint(sim, path); }, {"the disk is full"});
    CHECK((support::file_contents(path) == good));
}

/// `method` has the physics of the solver that wrote the sample.
void check_sample(const char* name, const fw::DefaultMethod& method) {
    const fs::path path = fs::path(__FILE__).parent_path() / "../fuzz/seeds/checkpoint" / name;
    auto unbroken = support::checkpoint_sample_case(method);
    unbroken.run_cycle();
    if (std::getenv("FINWAKE_WRITE_SAMPLE") != nullptr && !fs::exists(path)) fw::save_checkpoint(unbroken, path);
    const fw::CycleAverage expected = unbroken.run_cycle();

    const std::string bytes = support::file_contents(path);
    auto sections = fw::detail::unpack_checkpoint(bytes);
    sections["release"] = "0.1.0";
    sections["caches"] = sections["probes"] = sections["not yet invented"] = "something else";
    for (const std::string& each : {bytes, fw::detail::pack_checkpoint(sections)}) {
        auto resumed = support::checkpoint_sample_case(method);
        fw::detail::restore_checkpoint(resumed, each);
        CHECK(resumed.last().number == 12);
        // The first cycle was computed by an older solver on another machine.
        const fw::CycleAverage mean = resumed.run_cycle();
        CHECK(mean.time == doctest::Approx(1));
        CHECK(mean.speed == doctest::Approx(expected.speed).epsilon(0.01).scale(0));
        CHECK(mean.thrust == doctest::Approx(expected.thrust).epsilon(0.01).scale(0));
        CHECK(mean.power == doctest::Approx(expected.power).epsilon(0.01).scale(0));
    }
}

TEST_CASE("the stored sample of each format loads, also as another release's") {
    fw::DefaultMethod quasi_steady;
    quasi_steady.boundary_layer.quasi_steady = true;
    check_sample("sample.finwake", quasi_steady);
    check_sample("sample_2.finwake", quasi_steady);
    check_sample("sample_3.finwake", {});
}

TEST_CASE("a run of release 1.0 resumes although its mesh is now imported otherwise") {
    for (const auto& [name, flare, rows] :
         {std::tuple("imported_other_panels.finwake", 1.0, 16U), std::tuple("imported_other_edges.finwake", 0.1, 1U)}) {
        const fs::path path = fs::path(__FILE__).parent_path() / "../fuzz/seeds/checkpoint" / name;
        auto resumed = support::imported_sample_case(flare);
        fw::load_checkpoint(resumed, path);
        CHECK(resumed.last().number == 16);
        CHECK(resumed.solver().wake().rows() == rows);

        // The old panels and edges brought it to another speed, so the unbroken run starts from that.
        auto unbroken = support::imported_sample_case(flare, resumed.last().speed);
        resumed.run_cycle();
        unbroken.run_cycle();
        CHECK(resumed.run_cycle().power == doctest::Approx(unbroken.run_cycle().power).epsilon(0.05).scale(0));

        auto other_nodes = support::imported_sample_case(1.01 * flare);
        check_refusal([&] { fw::load_checkpoint(other_nodes, path); }, {"differs in its mesh"});
    }
}

}  // namespace test_io_checkpoint_files
