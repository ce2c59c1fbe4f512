#include <doctest/doctest.h>

#include <cstring>
#include <filesystem>
#include <locale>
#include <map>
#include <string>

#include "finwake/finwake.hpp"
#include "finwake/io/history.hpp"
#include "finwake/io/text/csv_table.hpp"
#include "finwake/io/vtk/xml.hpp"
#include "finwake/io/vtk_series.hpp"
#include "support/scratch_folder.hpp"

// tests/scripts/fin_files.py loads the files in VTK itself. Here is what the fin does not have: several bodies, names.
namespace test_io_observers {

namespace fw = finwake;
namespace fs = std::filesystem;
using support::file_contents;

/// A fin, and a still sphere that sheds no wake.
fw::School<> fin_and_sphere() {
    fw::School school(fw::Settings{.time_step = 0.125, .period = 0.5});
    const fw::Wing fin(fw::naca4("0020"), fw::RectangularPlanform{0.25, 0.3}, {4, 2, fw::Symmetry::mirror});
    school.add(fin, fw::Heave{0.01, 2}, fw::FixedSpeed{.speed = 0.5});
    school.add(fw::Ellipsoid({0.1, 0.1, 0.1}, {4, 2, fw::Symmetry::mirror}), fw::Rigid{},
               fw::FixedSpeed{.position = {1000, 0, 1}});
    return school;
}

std::vector<std::map<std::string, fw::Cell>> read_table(const fs::path& path) {
    std::vector<fw::Cell> header;
    std::vector<std::map<std::string, fw::Cell>> rows;
    fw::detail::read_written_csv(path, [&](const std::vector<fw::Cell>& cells, std::size_t line) {
        if (line == 1) header = cells;
        if (line > 1) rows.emplace_back();
        for (std::size_t i = 0; line > 1 && i < cells.size(); ++i) rows.back()[header[i].text()] = cells[i];
        return true;
    });
    return rows;
}

std::map<std::string, std::string> files_in(const fs::path& folder) {
    std::map<std::string, std::string> files;
    for (const auto& entry : fs::recursive_directory_iterator(folder)) {
        if (entry.is_regular_file()) files[entry.path().lexically_relative(folder)] = file_contents(entry.path());
    }
    return files;
}

const std::vector<std::string> names{"=1+2, \"fin\" <&>", "0012"};

void record(fw::School<>& school, const fs::path& folder, int count, std::optional<double> resume_at = {}) {
    fw::StepHistory steps(folder / "steps.csv", {names, resume_at});
    fw::CycleHistory cycles(folder / "cycles.csv", {names, resume_at});
    fw::VtkSeries frames(folder, {.every = 2, .names = names, .resume_at = resume_at});
    for (int cycle = 0; cycle < count; ++cycle) {
        cycles(school.run_cycle([&](const auto& run) {
            steps(run);
            frames(run);
        }));
    }
    frames.write(school);
}

TEST_CASE("the histories of release 1.0 go on, with empty cells in the new columns") {
    const support::ScratchFolder folder;
    const std::string loads =
        "inviscid_force_x,inviscid_force_y,inviscid_force_z,inviscid_moment_x,inviscid_moment_y,inviscid_moment_z,"
        "viscous_force_x,viscous_force_y,viscous_force_z,viscous_moment_x,viscous_moment_y,viscous_moment_z,"
        "separated_fraction,reversed_fraction,phase_step,force_mismatch";
    const auto store = [&](const char* name, const std::string& header) {
        std::string cells;
        for (auto n = std::ranges::count(header, ','); n > 0; --n) cells += ",7";
        support::write_file(folder / name, header + "\n0" + cells + "\n9" + cells + "\n10,torn");
    };
    store("steps.csv",
          "time,body,step,speed,thrust,drag,extra_drag,power,position_x,position_y,position_z,rotation_x,rotation_y,"
          "rotation_z,velocity_x,velocity_y,velocity_z,angular_velocity_x,angular_velocity_y,angular_velocity_z," +
              loads);
    store("cycles.csv",
          "time,body,speed,thrust,drag,friction_drag,extra_drag,net_thrust,pressure_thrust,power,amplitude,efficiency,"
          "economy,thrust_coefficient,net_thrust_coefficient,power_coefficient,strouhal,reduced_frequency,stride," +
              loads);
    fw::School<> school = fin_and_sphere();
    fw::StepHistory steps(folder / "steps.csv", {.resume_at = 0});
    const std::vector<fw::CycleAverage> means = school.run_cycle(steps);
    fw::CycleHistory(folder / "cycles.csv", {.resume_at = 0})(means);

    for (const auto& [name, rows, power] : {std::tuple("steps.csv", 9U, school.last(0).viscous_power),
                                            std::tuple("cycles.csv", 3U, means[0].viscous_power)}) {
        const auto table = read_table(folder / name);
        const std::size_t expected_rows = rows;
        const double expected_power = power;
        REQUIRE(table.size() == expected_rows);
        CHECK(table[0].at("force_mismatch").number() == 7);
        CHECK(table[0].at("viscous_power") == fw::Cell());
        CHECK(table[expected_rows - 2].at("viscous_power").number() == expected_power);
        CHECK(table[expected_rows - 2].at("warnings").number() >= 1);  // Four steps a cycle are too few.
    }
}

TEST_CASE("a school's files name each body, as text") {
    const support::ScratchFolder folder;
    fw::School<> school = fin_and_sphere();
    record(school, folder.path(), 2);

    const auto steps = read_table(folder / "steps.csv");
    REQUIRE(steps.size() == 16);
    CHECK(steps[14].at("body") == fw::Cell(names[0]));
    CHECK(steps[15].at("body") == fw::Cell(names[1]));
    CHECK(steps[14].at("step").number() == 8);
    CHECK(steps[14].at("power").number() == school.last(0).power);
    CHECK(steps[14].at("inviscid_force_z").number() == school.last(0).inviscid_force.z());
    CHECK(steps[15].at("position_x").number() == 1000);
    CHECK(file_contents(folder / "steps.csv").find(R"("'=1+2, ""fin"" <&>")") != std::string::npos);

    const auto cycles = read_table(folder / "cycles.csv");
    REQUIRE(cycles.size() == 4);
    CHECK(cycles[2].at("strouhal").number() == doctest::Approx(2 * 0.01 / 0.5));
    CHECK(cycles[3].at("strouhal") == fw::Cell());

    const std::string index = file_contents(folder / "body.pvd");
    CHECK(index.find(R"(timestep="1" part="0" name="=1+2, &#34;fin&#34; &#60;&#38;&#62;" file="body/000003_0.vtp")") !=
          std::string::npos);
    CHECK(files_in(folder / "body").size() == 8);
    CHECK(files_in(folder / "wake").size() == 4);
    CHECK(!fs::exists(folder / "field.pvd"));
    CHECK(fw::detail::xml_text("a\n\xC3\xA9\xE9\xEF\xBF\xBF\xED\xA0\x80\xF4\x90\x80\x80") == "a &#233;&#233;   ");
}

TEST_CASE("resumed files equal those of an unbroken run, in any locale") {
    struct Commas : std::numpunct<char> {
        [[nodiscard]] char do_decimal_point() const override { return ','; }
        [[nodiscard]] char do_thousands_sep() const override { return '.'; }
        [[nodiscard]] std::string do_grouping() const override { return "\1"; }
    };
    const support::ScratchFolder folder;
    fw::School<> unbroken = fin_and_sphere();
    record(unbroken, folder / "unbroken", 2);

    const std::locale usual = std::locale::global(std::locale(std::locale::classic(), new Commas));
    fw::School<> school = fin_and_sphere();
    record(school, folder / "broken", 1);
    fw::School<> lost = school;
    record(lost, folder / "broken", 3, lost.time());
    support::write_file(folder / "broken/body/000008_0.vtp.part", "torn");
    record(school, folder / "broken", 1, school.time());
    std::locale::global(usual);
    CHECK((files_in(folder / "broken") == files_in(folder / "unbroken")));

    // A new series clears the old one's frames, and nothing else.
    support::write_file(folder / "broken/body/notes_1.vtp", "mine");
    const fw::VtkSeries fresh(folder / "broken");
    CHECK(files_in(folder / "broken/body").size() == 1);
    CHECK(!fs::exists(folder / "broken/body.pvd"));
}

TEST_CASE("bad output options are refused") {
    const support::ScratchFolder folder;
    fw::School<> school = fin_and_sphere();
    school.step();
    CHECK_THROWS_AS(fw::VtkSeries(folder.path(), {.every = 0}), fw::Error);
    CHECK_THROWS_AS(fw::VtkSeries(folder.path(), {.follow = 2})(school), fw::Error);
    CHECK_THROWS_AS(fw::VtkSeries(folder.path(), {.names = {"one"}})(school), fw::Error);
    CHECK_THROWS_AS(fw::StepHistory(folder / "steps.csv", {.names = {"one"}})(school), fw::Error);
    CHECK_THROWS_AS(fw::CycleHistory(folder / "steps.csv", {.resume_at = 1}), fw::Error);
    CHECK_THROWS_AS(fw::write_vtk(folder / "field.vti", {.grid = {{0, 0, 0}, {1, 1, 1}, {2, 2, 2}}}), fw::Error);

    fw::VtkSeries frames(folder.path());
    const fw::School<> earlier = school;
    school.step();
    frames(school);
    CHECK_THROWS_AS(frames(earlier), fw::Error);
    support::write_file(folder / "body.pvd", "<VTKFile/>");
    CHECK_THROWS_AS(fw::VtkSeries(folder.path(), {.resume_at = 1}), fw::Error);
    CHECK(fs::exists(folder / "body/000000_0.vtp"));
}

}  // namespace test_io_observers
