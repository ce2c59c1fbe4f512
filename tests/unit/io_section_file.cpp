#include <doctest/doctest.h>

#include <algorithm>
#include <cstdlib>
#include <filesystem>
#include <functional>
#include <string>

#include "finwake/geometry/sections/shapes.hpp"
#include "finwake/io/section_file.hpp"
#include "support/scratch_folder.hpp"
#include "support/text_samples.hpp"

namespace test_io_section_file {

namespace fw = finwake;
using doctest::Contains;
using fw::Error;
using fw::Section;
using support::replaced;

constexpr int side = 12;

/// A cambered section with the same x on both sides; i runs from -side to side.
std::string cell(int i, int axis, double scale = 1) {
    const fw::Vec2 point = fw::naca4("0012").point(1.0 * i / side);
    const double value = axis == 0 ? point.x() : point.y() + 0.1 * point.x() * (1 - point.x());
    return support::fixed(scale * value, scale == 1 ? 6 : 4);
}

std::string lines(int from, int to, const std::function<std::string(int)>& line) {
    std::string text = line(from) + "\n";
    while (from != to) text += line(from += from < to ? 1 : -1) + "\n";
    return text;
}

std::string points(int from, int to, double scale = 1) {
    return lines(from, to, [&](int i) { return cell(i, 0, scale) + " " + cell(i, 1, scale); });
}

Section parse(const std::string& bytes, const fw::SectionFileOptions& options = {}) {
    return fw::detail::parse_section(bytes, "foil.dat", options);
}

void check_is_clean_result(const std::string& bytes, const fw::SectionFileOptions& options = {}) {
    CAPTURE(bytes);
    static const Section clean = parse(points(side, -side));
    const Section section = parse(bytes, options);
    double worst = 0;
    for (int i = -20; i <= 20; ++i) worst = std::max(worst, (section.point(i / 20.0) - clean.point(i / 20.0)).norm());
    CHECK(worst < 1e-9);
}

TEST_CASE("airfoil files: paths, names and the size limit") {
    const support::ScratchFolder folder;
    const std::filesystem::path path = folder / "my foil.dat";
    support::write_file(path, "# My foil, 12%\nx y\n" + points(side, -side));
    const Section section = fw::read_section(path);
    CHECK(section.name() == "My foil, 12%");
    CHECK(section.point(0.5).y() - section.point(-0.5).y() == doctest::Approx(0.1057).epsilon(1e-3));
    support::write_file(path, "x y\n" + points(side, -side));
    CHECK(fw::read_section(path.c_str()).name() == "my foil");
    std::filesystem::resize_file(path, 9 << 20);
    CHECK_THROWS_WITH_AS(fw::read_section(path.string()), Contains("too large"), Error);
}

TEST_CASE("airfoil files: layouts") {
    const std::string sides = points(0, side) + "\n" + points(0, -side);
    for (const char* counts : {"", "13. 13.\n\n", "7 40\n", "26\n"}) {
        check_is_clean_result("Title\n" + (counts + sides));
        check_is_clean_result(counts + points(0, side, 100) + points(0, -side, 100));
        check_is_clean_result(counts + points(-side, side));
    }
    check_is_clean_result("Upper\nx y\n" + points(side, 0) + "Lower\nx y\n" + points(-side, 0));
    check_is_clean_result(points(side, 3) + points(3, -side) + points(-side, -side));
    check_is_clean_result(lines(0, side, [](int i) { return cell(i, 0) + " " + cell(i, 1) + " " + cell(-i, 1); }));
    check_is_clean_result(
        lines(side, 0, [](int i) { return cell(i, 0) + " " + cell(i, 1) + " " + cell(-i, 0) + " " + cell(-i, 1); }));
    check_is_clean_result(
        lines(-side, side, [](int i) { return std::to_string(i + 20) + " " + cell(i, 0) + " 0 " + cell(i, 1); }));
    check_is_clean_result("y/c,x/c\n" + lines(side, -side, [](int i) { return cell(i, 1) + "," + cell(i, 0); }));
}

TEST_CASE("airfoil files: notes around the points") {
    const std::string body = points(side, -side);
    for (const char* before : {"CLARK X\n", "HQ 2.5\n", "20-32C\n", "12% thick\nReport 2890 of 1989\n", "#\n# 1 2\n",
                               "Grid\n-2.0 3.0 -2.5 3.5\n", "1.0000 ......\n", "G\xF6ttingen\n"}) {
        check_is_clean_result(before + body);
    }
    for (const char* after : {"ZZ\n", "\nFor models of 2 m span.\n", "see example.org/a-1\n", "100.00 0.0000\n"}) {
        check_is_clean_result(body + after);
    }
    check_is_clean_result(replaced(body, "\n", " ! a point\n\n"));
    check_is_clean_result(replaced(body, cell(3, 1), "(" + cell(3, 1) + ")"));
}

TEST_CASE("airfoil files: as editors and spreadsheets save them") {
    const std::string table = "x y\n" + points(side, -side);
    const std::string european = replaced(replaced(table, ".", ","), " ", ";");
    for (const char* delimiter : {"\t", ",", ", ", ";", " \t ", "|"})
        check_is_clean_result(replaced(table, " ", delimiter));
    for (const char* end : {"\r\n", "\r"}) check_is_clean_result("\xEF\xBB\xBF" + replaced(table, "\n", end));
    check_is_clean_result(replaced(table, ".", ","));
    check_is_clean_result("sep=;\n" + replaced(european, "\n", ";;\n;;\n"));
    check_is_clean_result('"' + replaced(replaced(european, ";", "\",\""), "\n", "\"\n\"") + '"');
    check_is_clean_result(replaced(table, " -", "-"));
    check_is_clean_result(replaced(replaced(table, "-", "\u2212"), "\n0.", "\n+."));
    check_is_clean_result(support::utf16_bytes(u"\uFEFF" + std::u16string(european.begin(), european.end()), false));
    check_is_clean_result(lines(side, -side, [](int i) {
        const std::string z = cell(i, 1);
        return cell(i, 0) + "," + (z[0] == '-' ? "(" + z.substr(1) + ")" : z);
    }));
}

TEST_CASE("airfoil files: several sections") {
    const std::string other = "1 0\n0.5 0.1\n0 0\n0.5 -0.1\n1 0\n";
    for (const char* between : {"Flap 4.5 deg\n", "\n", "999.0 999.0\n"}) {
        const std::string both = "Main\n" + other + between + points(side, -side);
        CHECK_THROWS_WITH_AS(parse(both), Contains("line 8: a second section"), Error);
        CHECK(parse(both, {.index = 0}).name() == "Main");
        check_is_clean_result(both, {.index = 1});
        CHECK_THROWS_WITH_AS(parse(both, {.index = 2}), Contains("must be below 2"), Error);
    }
    CHECK_THROWS_WITH_AS(parse(other + other), Contains("several sections"), Error);
}

TEST_CASE("airfoil files: a damaged point is never skipped") {
    for (const char* row : {"0.5 O.07", "0.5", "0.5 nan", "n/a 0.07", "0.5 0.07 0.1"}) {
        CAPTURE(row);
        const std::string damaged = row + std::string("\n");
        CHECK_THROWS_WITH_AS(parse(points(side, 7) + damaged + points(5, -side)), Contains("foil.dat, line 7:"), Error);
    }
    CHECK_THROWS_WITH_AS(parse("#DIV/0! 0.0\n" + points(side - 1, -side)), Contains("line 1:"), Error);
    CHECK_THROWS_WITH_AS(parse("1.0 #N/A\n" + points(side - 1, -side)), Contains("line 1:"), Error);
    CHECK_THROWS_WITH_AS(parse(points(side, 1 - side) + "1.0\n"), Contains("line 25:"), Error);
    CHECK_THROWS_WITH_AS(parse("<html>Not found</html>"), Contains("no line holds a point"), Error);
}

TEST_CASE("airfoil files: other people's faulty ones" *
          doctest::skip(std::getenv("FINWAKE_EXTERNAL_DATA") == nullptr)) {
    const auto folder = std::filesystem::path(std::getenv("FINWAKE_EXTERNAL_DATA")) / "airfoils";
    CHECK_THROWS_WITH_AS(fw::read_section(folder / "mh112.dat"), Contains("line 62: the outline is open"), Error);
    CHECK_THROWS_WITH_AS(fw::read_section(folder / "ua79sfm.dat"), Contains("the outline is open"), Error);
    CHECK_THROWS_WITH_AS(fw::read_section(folder / "naca1.dat"), Contains("after one side"), Error);
    CHECK_THROWS_WITH_AS(fw::read_section(folder / "s1221.dat"), Contains("holds 2 sections"), Error);
    CHECK(fw::read_section(folder / "s1221.dat", {.index = 1}).name() == "S1221  w/ 4 deg flap");
}

}  // namespace test_io_section_file
