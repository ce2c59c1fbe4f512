#include <doctest/doctest.h>
#include <fcntl.h>
#include <sys/stat.h>
#include <sys/wait.h>
#include <unistd.h>

#include <array>
#include <filesystem>
#include <iterator>
#include <string>
#include <thread>

#include "finwake/io/csv_writer.hpp"
#include "finwake/io/files/atomic_file.hpp"
#include "finwake/io/text/csv_table.hpp"
#include "finwake/study/sweep.hpp"
#include "support/scratch_folder.hpp"

namespace test_io_shared_paths {

namespace fs = std::filesystem;
namespace fw = finwake;
using fw::detail::write_atomically;
using support::file_contents;

struct Fixture {
    support::ScratchFolder folder;
    fs::path file = folder / "a.csv";

    [[nodiscard]] auto file_count() const { return std::distance(fs::directory_iterator(folder.path()), {}); }
};

/// A file opened as a shell does for `>` or `>>`.
struct Redirection {
    int descriptor;
    fs::path path = "/dev/fd/" + std::to_string(descriptor);

    Redirection(const fs::path& file, int mode) : descriptor(open(file.c_str(), O_WRONLY | O_CREAT | mode, 0600)) {}
    ~Redirection() { close(descriptor); }

    void print(std::string_view text) const { CHECK(write(descriptor, text.data(), text.size()) == std::ssize(text)); }
};

TEST_CASE_FIXTURE(Fixture, "a redirected descriptor keeps its rows, and what else is printed") {
    for (const int mode : {O_TRUNC, O_APPEND}) {
        support::write_file(file, "earlier\n");
        const Redirection output(file, mode);
        fs::create_symlink(output.path, folder / "stdout");
        output.print("before\n");
        fw::CsvWriter table(folder / "stdout", {"t"});
        table.write({1});
        output.print("between\n");
        table.write({2});
        write_atomically(output.path, "after\n");
        CHECK(file_contents(file) ==
              std::string(mode == O_APPEND ? "earlier\n" : "") + "before\nt\n1\nbetween\n2\nafter\n");
        fs::remove(folder / "stdout");
        CHECK(file_count() == 1);
    }
}

TEST_CASE_FIXTURE(Fixture, "a table resumes through a descriptor, and a sweep writes to one") {
    support::write_file(file, "t\n1\n2");
    const Redirection output(file, O_APPEND);
    fw::CsvWriter::resume(output.path, {"t"}).write({3});
    const auto solve = [](const fw::Case& one) { return fw::CaseResults{{"y", 2 * one.number("x")}}; };
    fw::sweep(fw::case_grid({{"x", {1, 2}}}), solve, {.file = output.path});
    CHECK(file_contents(file) == "t\n1\n3\nx,status,y,error\n1,ok,2,\n2,ok,4,\n");
}

TEST_CASE_FIXTURE(Fixture, "an older table gains its columns, also through a descriptor") {
    const std::array<std::string, 3> columns{"t", "u", "v"};
    for (const bool is_redirected : {false, true}) {
        support::write_file(file, "t\n1\n2");
        const Redirection output(file, O_APPEND);
        fw::detail::resumed_table(is_redirected ? output.path : file, columns, {}, 2).append("3,4,5\n");
        CHECK(file_contents(file) == "t,u,v\n1,,\n3,4,5\n");
    }
    support::write_file(file, "t,u\n1,2\n");
    CHECK_THROWS_WITH_AS(fw::detail::resumed_table(file, columns, {}, 2), doctest::Contains("the columns are"),
                         fw::Error);
}

TEST_CASE_FIXTURE(Fixture, "a named pipe gets the whole table") {
    REQUIRE(mkfifo(file.c_str(), 0600) == 0);
    const int reader = open(file.c_str(), O_RDONLY | O_NONBLOCK);
    fw::CsvWriter table(file, {"t"});
    table.write({1});
    table.sync();
    std::array<char, 16> bytes{};
    CHECK(read(reader, bytes.data(), bytes.size()) == 4);
    CHECK(std::string(bytes.data()) == "t\n1\n");
    CHECK(fs::is_fifo(file));
    close(reader);
}

TEST_CASE_FIXTURE(Fixture, "a link to a missing file stays a link, and a loop is refused") {
    fs::create_symlink("a.csv", folder / "link");
    fw::CsvWriter(folder / "link", {"t"}).write({1});
    CHECK(file_contents(file) == "t\n1\n");
    fs::create_symlink("loop", folder / "loop");
    CHECK_THROWS_WITH_AS(write_atomically(folder / "loop", "x"), doctest::Contains("form a loop"), fw::Error);
}

TEST_CASE_FIXTURE(Fixture, "threads and processes that save to one path leave one whole file") {
    constexpr std::size_t size = 200000;
    const auto saves_whole = [&](char letter) {
        try {
            for (int i = 0; i < 15; ++i) {
                write_atomically(file, std::string(size, letter));
                const std::string found = file_contents(file);
                if (found != std::string(size, found.front())) return false;
            }
            return true;
        } catch (const std::exception&) {
            return false;
        }
    };
    const pid_t child = fork();
    REQUIRE(child >= 0);
    if (child == 0) _exit(saves_whole('a') ? 0 : 1);
    bool is_whole_on_thread = false;
    std::thread other([&] { is_whole_on_thread = saves_whole('b'); });
    CHECK(saves_whole('c'));
    other.join();
    CHECK(is_whole_on_thread);
    int status = -1;
    waitpid(child, &status, 0);
    CHECK(status == 0);
    CHECK(file_count() == 1);
}

TEST_CASE_FIXTURE(Fixture, "a writer that is stuck keeps its draft, and holds nobody up for good") {
    const fw::detail::Draft stuck = fw::detail::open_draft(file, file);
    stuck.file.append("half");
    fw::detail::remove_abandoned_draft(stuck.path);
    write_atomically(file, "whole");
    CHECK(file_contents(file) == "whole");
    CHECK(file_contents(stuck.path) == "half");
    CHECK(file_count() == 2);
}

TEST_CASE_FIXTURE(Fixture, "the last writer to start or resume a table has it to itself") {
    fw::CsvWriter first(file, {"t"});
    first.write({1});
    fw::CsvWriter second = fw::CsvWriter::resume(file, {"t"});
    first.write({2});
    second.write({3});
    CHECK(file_contents(file) == "t\n1\n3\n");
    fw::CsvWriter third(file, {"u"});
    second.write({4});
    third.write({5});
    CHECK(file_contents(file) == "u\n5\n");
}

TEST_CASE_FIXTURE(Fixture, "a sweep's table is guarded under each of its names") {
    fs::create_symlink("a.csv", folder / "link");
    const auto cases = fw::case_grid({{"x", {1}}});
    const auto solve = [](const fw::Case& /*one*/) { return fw::CaseResults{}; };
    const auto intrude = [&](const fw::SweepProgress& /*progress*/) {
        fw::sweep(cases, solve, {.file = folder / "link"});
    };
    CHECK_THROWS_WITH_AS(fw::sweep(cases, solve, {.file = file, .on_progress = intrude}),
                         doctest::Contains("another sweep"), fw::Error);
}

}  // namespace test_io_shared_paths
