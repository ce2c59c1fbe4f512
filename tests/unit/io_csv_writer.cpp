#include <doctest/doctest.h>
#include <sys/resource.h>

#include <algorithm>
#include <bit>
#include <cmath>
#include <csignal>
#include <cstdint>
#include <filesystem>
#include <random>
#include <string>
#include <vector>

#include "finwake/io/csv_writer.hpp"
#include "finwake/io/files/atomic_file.hpp"
#include "finwake/io/history.hpp"
#include "finwake/io/text/csv_format.hpp"
#include "support/scratch_folder.hpp"

namespace test_io_csv_writer {

namespace fs = std::filesystem;
using doctest::Contains;
using finwake::Cell;
using finwake::CsvWriter;
using finwake::Error;
using finwake::detail::write_atomically;
using support::file_contents;

Cell read_back(const Cell& cell) { return finwake::detail::split_csv_line(finwake::detail::csv_field(cell))->at(0); }

/// Runs `action` while no file may grow past `bytes`, so that a write stops halfway.
template <class Action>
void with_file_size_limit(rlim_t bytes, const Action& action) {
    rlimit limit{};
    getrlimit(RLIMIT_FSIZE, &limit);
    const rlimit lowered{bytes, limit.rlim_max};
    const auto handler = std::signal(SIGXFSZ, SIG_IGN);
    setrlimit(RLIMIT_FSIZE, &lowered);
    bool has_failed = false;
    try {
        action();
    } catch (const Error&) {
        has_failed = true;
    }
    setrlimit(RLIMIT_FSIZE, &limit);
    std::signal(SIGXFSZ, handler);
    CHECK(has_failed);
}

TEST_CASE("CSV numbers read back bit for bit") {
    std::mt19937_64 random(1);
    std::vector<double> numbers{0.0, -0.0, 0.1, 5e-324, 1.7976931348623157e308};
    for (int i = 0; i < 2000; ++i) numbers.push_back(std::bit_cast<double>(random()));
    for (const double number : numbers) {
        if (!std::isfinite(number)) continue;
        REQUIRE(std::bit_cast<std::uint64_t>(read_back(number).number()) == std::bit_cast<std::uint64_t>(number));
    }
}

TEST_CASE("CSV text stays text") {
    const support::ScratchFolder folder;
    CsvWriter table(folder / "new/names.csv", {"name", "=sum"});
    table.write({"a,\"b\"", -1.5});
    table.write({"0012", "two\nlines"});
    table.write({" @cmd", Cell()});
    CHECK(file_contents(folder / "new/names.csv") ==
          "name,'=sum\n\"a,\"\"b\"\"\",-1.5\n'0012,\"two lines\"\n\"' @cmd\",\n");
    for (const char* text : {"", "'", "''=1", "-fin", "+1", "1e5", "nan", "\"", "a;b", " padded ", "flosse \xC3\xA4"}) {
        CHECK(read_back(text) == Cell(text));
    }
}

TEST_CASE("CSV text that a spreadsheet would turn into a value gets an apostrophe, and names do not") {
    using finwake::detail::needs_apostrophe;
    for (const char* text : {"5%", "1/2", "1 1/2", "1e999", "1E-999", "1,5", "1,000.5", "(5)", "$5", "5 \xE2\x82\xAC",
                             "1-2", "2024-01-02T03:04Z", "12:30 PM", "SEPT2", "3 March", "TRUE"}) {
        CAPTURE(std::string(text));
        CHECK(needs_apostrophe(text));
        CHECK(read_back(text) == Cell(text));
    }
    for (const char* text : {"NACA 0012", "E387", "e387", "2D", "2e", "t1", "may", "fin-2", "5 m", "%", "\xC3\xA4 1"}) {
        CAPTURE(std::string(text));
        CHECK(!needs_apostrophe(text));
    }
}

TEST_CASE("a table cut at any byte resumes with its whole rows") {
    const support::ScratchFolder folder;
    const std::string whole = "t,name\n1,\"a,b\"\n22,c\n";
    for (std::size_t size = 7; size <= whole.size(); ++size) {
        const std::string torn = whole.substr(0, size);
        support::write_file(folder / "a.csv", torn);
        CsvWriter::resume(folder / "a.csv", {"t", "name"}).write({3, "d"});
        CHECK(file_contents(folder / "a.csv") == torn.substr(0, torn.rfind('\n') + 1) + "3,d\n");
    }
}

TEST_CASE("resuming drops the rows that will be written again, and starts a missing table") {
    const support::ScratchFolder folder;
    {
        CsvWriter table = CsvWriter::resume(folder / "a.csv", {"t"});
        for (const int time : {1, 2, 3, 4}) table.write({time});
    }
    CsvWriter::resume(folder / "a.csv", {"t"}, [](const auto& row) { return row[0].number() < 3; }).write({3});
    CHECK(file_contents(folder / "a.csv") == "t\n1\n2\n3\n");
}

TEST_CASE("a table that an editor has saved again resumes") {
    const support::ScratchFolder folder;
    std::string wide = "\xFF\xFE";
    for (const char c : std::string("t,name\r\n1,a\r\n")) wide += {c, '\0'};
    for (const std::string& saved : {wide, {"\xEF\xBB\xBFt,name\n1,a\n"}, {"t,name\r1,a\r"}, {"t,name\n \n1,a\n\n"}}) {
        support::write_file(folder / "a.csv", saved);
        CsvWriter::resume(folder / "a.csv", {"t", "name"}).write({3, "d"});
        CHECK(file_contents(folder / "a.csv") == "t,name\n1,a\n3,d\n");
    }
}

TEST_CASE("a history whose time is not finite is refused, and loses no rows") {
    const support::ScratchFolder folder;
    { const finwake::StepHistory started(folder / "a.csv"); }
    const std::string header = file_contents(folder / "a.csv");
    const std::string damaged =
        header + "nan" + std::string(static_cast<std::size_t>(std::ranges::count(header, ',')), ',') + "\n";
    support::write_file(folder / "a.csv", damaged);
    CHECK_THROWS_WITH_AS(finwake::StepHistory(folder / "a.csv", {.resume_at = 1}), Contains("not a finite number"),
                         Error);
    CHECK(file_contents(folder / "a.csv") == damaged);
}

TEST_CASE("a foreign or damaged table is refused and left as it is") {
    const support::ScratchFolder folder;
    for (const auto& [bytes, cause] : {std::pair{"x,y\n1,2\n", "column 1 is \"x\" and must be \"t\""},
                                       {"my notes", "line 1: the header has no line end"},
                                       {"t,u\n1,2\n3\n4,5\n", "line 3: the row has 1 cells"},
                                       {"t,u\n1,\"2\n", "line 2: a quote"}}) {
        support::write_file(folder / "a.csv", bytes);
        const Contains message(cause);
        CHECK_THROWS_WITH_AS((void)CsvWriter::resume(folder / "a.csv", {"t", "u"}), message, Error);
        CHECK(file_contents(folder / "a.csv") == bytes);
    }
}

TEST_CASE("a row that fails leaves nothing of itself") {
    const support::ScratchFolder folder;
    CsvWriter table(folder / "a.csv", {"t", "u"});
    CHECK_THROWS_WITH_AS(table.write({1}), Contains("it must have 2"), Error);
    CHECK_THROWS_WITH_AS(table.write({1, NAN}), Contains("u is nan"), Error);
    with_file_size_limit(8, [&] { table.write({123456, 7}); });
    table.write({1, 2});
    CHECK(file_contents(folder / "a.csv") == "t,u\n1,2\n");
}

TEST_CASE("an atomic write that fails keeps the old file") {
    const support::ScratchFolder folder;
    write_atomically(folder / "a", "old");
    with_file_size_limit(4, [&] { write_atomically(folder / "a", "much longer"); });
    if (fs::exists("/dev/full")) {
        fs::create_symlink("/dev/full", folder / "a.part");
        CHECK_THROWS_WITH_AS(write_atomically(folder / "a", "new"), Contains("the disk is full"), Error);
    }
    CHECK(file_contents(folder / "a") == "old");
    CHECK(!fs::exists(folder / "a.part"));
    CHECK_THROWS_WITH_AS(write_atomically(folder.path(), "x"), Contains("cannot be written"), Error);
    CHECK_THROWS_WITH_AS(write_atomically("", "x"), Contains("name is empty"), Error);
}

TEST_CASE("an atomic write keeps a link and the permissions, and reuses what a kill left") {
    const support::ScratchFolder folder;
    const auto owner_only = fs::perms::owner_read | fs::perms::owner_write;
    support::write_file(folder / "a", "old");
    support::write_file(folder / "a.part", "half of something");
    fs::permissions(folder / "a", owner_only);
    fs::create_symlink("a", folder / "link");
    write_atomically(folder / "link", "new");
    CHECK(file_contents(folder / "a") == "new");
    CHECK(fs::is_symlink(folder / "link"));
    CHECK(fs::status(folder / "a").permissions() == owner_only);
    CHECK(!fs::exists(folder / "a.part"));
}

}  // namespace test_io_csv_writer
