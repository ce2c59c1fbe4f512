#include <doctest/doctest.h>

#include <cmath>
#include <filesystem>
#include <string>

#include "finwake/io/motion_file.hpp"
#include "support/scratch_folder.hpp"
#include "support/text_samples.hpp"

namespace test_io_motion_file {

namespace fw = finwake;
using doctest::Approx;
using doctest::Contains;
using fw::Error;
using support::replaced;

const char* const header = "time (ms),heave (mm),pitch (deg)\n";
const char* const rows = "0,0,9\n250,12.5,0\n500,0,-9\n750,-12.5,0\n";

fw::MeasuredMotion parse(const std::string& bytes, const fw::MotionFileOptions& options = {}) {
    return fw::detail::parse_motion(bytes, "run.csv", options);
}

void check_values(const std::string& bytes, const fw::MotionFileOptions& options = {}) {
    CAPTURE(bytes);
    const fw::MeasuredMotion motion = parse(bytes, options);
    CHECK(motion.pose(0).isApprox(fw::Vec6::Unit(4) * fw::detail::pi / 20));
    CHECK(motion.pose(0.75).isApprox(fw::Vec6::Unit(2) * -0.0125));
}

TEST_CASE("motion files: a cycle from a file") {
    const support::ScratchFolder folder;
    const std::filesystem::path path = folder / "stroke.csv";
    support::write_file(path, std::string(header) + rows);

    const fw::MeasuredMotion stroke = fw::read_motion(path, {.pivot = {0.05, 0, 0}, .period = 1.0});

    CHECK(stroke({0.05, 0, 0}, 7.25).isApprox(fw::Vec3(0.05, 0, 0.0125)));
    CHECK(stroke({0, 0, 0}, 3).z() == Approx(0.05 * std::sin(fw::detail::pi / 20)));
    std::filesystem::resize_file(path, 65 << 20);
    CHECK_THROWS_WITH_AS(fw::read_motion(path), Contains("too large"), Error);
}

TEST_CASE("motion files: headers") {
    for (const char* spelling :
         {"t_ms,z_mm,pitch_deg\n", "Time [ms], Heave position [mm], Pitch angle [\xB0]\n",
          "t/ms,heave in mm,pitch\u00B0\n", "timeMs,heaveMm,pitchDegrees\n", "# time (ms),heave (mm),pitch (deg)\n",
          "time,heave,pitch\nms,mm,deg\n", "Run 3\nFrequency,1,Hz\n\n\"Time\n(ms)\",\"Heave, mm\",pitch (deg)\n\n"}) {
        check_values(spelling + std::string(rows));
    }
    check_values(replaced(std::string(header) + rows, ",", "  "));
    CHECK(parse("yaw (mrad),x (in),roll (rad),y (cm),t (s)\n0,0,0,0,0\n4,1,0.5,2,1\n")
              .pose(1)
              .isApprox((fw::Vec6() << 0.0254, 0.02, 0, 0.5, 0, 0.004).finished()));
}

TEST_CASE("motion files: as spreadsheets save them") {
    const std::string table = std::string(header) + rows;
    const std::string european = replaced(replaced(table, ",", ";"), ".", ",");
    check_values("\xEF\xBB\xBF" + replaced(table, "\n", ",,\r\n,,\r\n"));
    check_values("sep=;\n" + european);
    const std::string tabbed = replaced(european, ";", "\t");
    check_values(support::utf16_bytes(u"\uFEFF" + std::u16string(tabbed.begin(), tabbed.end()), false));
}

TEST_CASE("motion files: other columns are skipped only when they are evidently not motion") {
    const std::string wide = replaced(rows, "\n", ",3.5\n");
    const auto with = [&](const std::string& name) { return replaced(header, "\n", "," + name + "\n") + wide; };
    for (const char* name : {"Fx (N)", "pitch rate (deg/s)", "pitch moment (N m)", "Frame"}) check_values(with(name));
    check_values(replaced(with("remark"), "3.5", "fine"));
    CHECK_THROWS_WITH_AS(parse(with("sawy (mm)")), Contains("line 1: column 4, \"sawy (mm)\", is none of"), Error);
    CHECK_THROWS_WITH_AS(parse(with("z (m)")), Contains("second column of heave"), Error);
    check_values(with("sawy (mm)"), {.columns = {"t (ms)", "heave (mm)", "pitch (deg)"}});
    check_values(wide, {.columns = {"t (ms)", "heave (mm)", "pitch (deg)", ""}});
}

TEST_CASE("motion files: nothing is guessed, and errors name the line") {
    const std::string table = std::string(header) + rows;
    const auto with = [&](const char* from, const char* to) { return parse(replaced(table, from, to)); };
    CHECK_THROWS_WITH_AS(parse(rows), Contains("line 1: there is no header"), Error);
    CHECK_THROWS_WITH_AS(parse(header), Contains("no row holds two numbers"), Error);
    for (const char* unit : {"", "(mm)", "(grad)"})
        CHECK_THROWS_WITH_AS(with("(deg)", unit), Contains("or deg"), Error);
    CHECK_THROWS_WITH_AS(with("time (ms)", "surge (m)"), Contains("no column is time"), Error);
    CHECK_THROWS_WITH_AS(with("(deg)", "(rad)"), Contains("line 3: pitch jumps"), Error);
    CHECK_THROWS_WITH_AS(with("500,", "200,"), Contains("run.csv, line 4: time is 0.2 s after 0.25"), Error);
    CHECK_THROWS_WITH_AS(with("500,0", "500,"), Contains("line 4: heave is empty"), Error);
    CHECK_THROWS_WITH_AS(with("0,0,9", "#N/A,0,9"), Contains("line 2: time is \"#N/A\""), Error);
    CHECK_THROWS_WITH_AS(with(".", ","), Contains("line 3: the row has 4 cells"), Error);
}

TEST_CASE("motion files: a damaged first row of two columns is not taken for a note") {
    const std::string names = "time (s),heave (mm)\n";
    const std::string later_rows = "0.25,10\n0.5,0\n0.75,-10\n1,0\n";
    for (const char* first_row : {"NaN,0\n", ",0\n", "#DIV/0!,0\n", "about 0,0\n"}) {
        CAPTURE(first_row);
        CHECK_THROWS_WITH_AS(parse((names + first_row).append(later_rows), {.period = 1.0}),
                             Contains("line 2: only one cell of the first row is a number"), Error);
    }
    CHECK(parse(names + "rate,4\n0,0\n" + later_rows).pose(0.25)[2] == Approx(0.01));
}

}  // namespace test_io_motion_file
