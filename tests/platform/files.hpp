#pragma once

#include <atomic>
#include <chrono>
#include <filesystem>
#include <fstream>
#include <iterator>
#include <string>
#include <thread>

#include "finwake/io.hpp"
#include "finwake/io/files/atomic_file.hpp"
#include "finwake/io/mesh/readers.hpp"
#include "finwake/study/sweep.hpp"
#include "platform/check.hpp"

namespace platform {

namespace fs = std::filesystem;

inline std::string contents(const fs::path& path) {
    std::ifstream file(path, std::ios::binary);
    return {std::istreambuf_iterator<char>(file), {}};
}

inline void check_tables(const fs::path& folder) {
    const fs::path path = folder / "new" / "table.csv";
    {
        fw::CsvWriter table(path, {"t", "name"});
        table.write({0.1, "a, b"});
        check(contents(path) == "t,name\n0.1,\"a, b\"\n", "a row is in the file at once, and ends in LF");
        table.write({2e-30, "c"});
        table.sync();
    }
    const auto is_kept = [](const std::vector<fw::Cell>& row) { return row[0].number() == 0.1; };
    fw::CsvWriter::resume(path, {"t", "name"}, is_kept).write({3, "d"});
    check(contents(path) == "t,name\n0.1,\"a, b\"\n3,d\n", "a table is cut and continued");
    check_refused([&] { fw::CsvWriter(folder, {"t"}); }, "cannot be written");
#ifdef _WIN32
    fw::CsvWriter device("NUL", {"t"});
#else
    fw::CsvWriter device("/dev/null", {"t"});
#endif
    device.write({1});
    device.sync();
}

inline void check_rival_writers(const fs::path& folder) {
    const fs::path path = folder / "shared" / "file";
    constexpr std::size_t size = 50000;
    std::atomic<bool> is_sound = true;
    const auto save = [&](char letter) {
        try {
            for (int i = 0; i < 10; ++i) fw::detail::write_atomically(path, std::string(size, letter));
        } catch (const fw::Error& error) {
            std::puts(error.what());
            is_sound = false;
        }
    };
    std::thread other(save, '\n');
    save('\x1A');  // Windows's text mode would change both.
    other.join();
    const std::string found = fw::detail::read_bytes(path, size);
    check(is_sound && found == std::string(size, found.front()), "rival writers leave one whole file");
    check(std::distance(fs::directory_iterator(path.parent_path()), {}) == 1, "no draft is left");
}

inline void check_readers(const fs::path& folder) {
    const fs::path airfoil = folder / u8"\u9C2D.dat";
    std::ofstream(airfoil, std::ios::binary)
        << "1 0\r\n0.6 0.04\r\n0.3 6D-2\r\n0.1 0.04\r\n0 0\r\n0.1 -0.04\r\n0.3 -0.06\r\n0.6 -.04\r\n1 0\r\n";
    const fw::Section section = fw::read_section(airfoil);
    check(section.name() == "\xE9\xB0\xAD", "a section has its file's name, in UTF-8");

    std::ofstream(folder / "motion.csv") << "time (s);heave (mm)\n0;0\n0,5;2,5\n1;5\n1,5;7,5\n";
    check_below("the motion's error", fw::read_motion(folder / "motion.csv")({0, 0, 0}, 0.5).z() - 0.0025, 1e-15);

    const fw::Surface wing = fw::Wing(section, fw::RectangularPlanform{1, 1}, {6, 2}).surface();
    fw::write_surface(folder / "wing.obj", wing);
    check(fw::detail::read_mesh_file(folder / "wing.obj").polygons.nodes == wing.mesh().nodes,
          "a mesh reads back exactly");
}

inline void check_sweep(const fs::path& folder) {
    const fw::SweepOptions options{.file = folder / "sweep.csv", .workers = 2};
    std::atomic<int> started = 0;
    // Each case waits for a second to start, so one thread alone fails.
    const auto solve = [&](const fw::Case& one) {
        const auto deadline = std::chrono::steady_clock::now() + std::chrono::seconds(30);
        for (++started; started < 2; std::this_thread::sleep_for(std::chrono::milliseconds(1)))
            check(std::chrono::steady_clock::now() < deadline, "two cases run at once");
        if (one.number("x") == 3)
            fw::sweep(
                {one}, [](const fw::Case&) { return fw::CaseResults{}; }, options);
        return fw::CaseResults{{"half", one.number("x") / 2}};
    };
    fw::sweep(fw::case_grid({{"x", {1, 2}}}), solve, options);
    check(contents(options.file) == "x,status,half,error\n1,ok,0.5,\n2,ok,1,\n", "a sweep writes its table");
    const auto rows = fw::sweep(fw::case_grid({{"x", {1, 2, 3}}}), solve, options);
    check(started == 3 && rows[0].results.at("half") == 0.5, "a sweep is resumed");
    check(rows[2].error.ends_with("another sweep is writing this file"), "a sweep's table is locked");
    check(!fs::exists(folder / "sweep.csv.lock"), "the lock is gone");
}

/// Leaves the standard output in a file.
inline void check_standard_output(const fs::path& file) {
    check(std::freopen(file.string().c_str(), "w", stdout) != nullptr, "the output is redirected");
    std::printf("printed,");
    fw::CsvWriter table("/dev/stdout", {"t"});
    table.write({1});
    table.sync();
    check(contents(file) == "printed,t\n1\n", "a table follows what was printed");
}

}  // namespace platform
