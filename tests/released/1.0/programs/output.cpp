// The writers of files, read back as a user's script would.
#include <finwake/io.hpp>
#include <finwake/io/csv_cell.hpp>
#include <finwake/io/csv_writer.hpp>
#include <finwake/io/history.hpp>
#include <finwake/io/mean_field.hpp>
#include <finwake/io/vtk_frames.hpp>
#include <finwake/io/vtk_series.hpp>

#include <string_view>
#include <utility>

#include "../support/files.hpp"
#include "../support/harness.hpp"

namespace released_1_0_output {

namespace fw = finwake;
using namespace released_1_0;

static_assert(std::move_constructible<fw::StepHistory> && std::move_constructible<fw::CycleHistory>);
static_assert(std::copyable<fw::VtkSeries> && std::copyable<fw::MeanField> && std::regular<fw::Cell>);

void tables() {
    const fw::Cell number = 0.5;
    expect(number.is_number() && number.number() == 0.5 && number.text() == "0.5" && number != fw::Cell("0.5"));
    expect(fw::Cell(std::string("a")) == fw::Cell(std::string_view("a")) && fw::Cell().text().empty());
    {
        fw::CsvWriter opened("new/table.csv", {"n", "name"});
        fw::CsvWriter table = std::move(opened);
        table.write({1, "one"});
        table.write({2U, "two"});
        table.sync();
    }
    const auto below_two = [](const std::vector<fw::Cell>& row) { return row[0].number() < 2; };
    fw::CsvWriter::resume("new/table.csv", {"n", "name"}, below_two).write({3.5, "a,b"});
    fw::CsvWriter::resume("new/table.csv", {"n", "name"}).write({4, fw::Cell()});
    expect(contents("new/table.csv") == "n,name\n1,one\n3.5,\"a,b\"\n4,\n");
}

bool has_arrays(const std::filesystem::path& path, const std::vector<std::string>& names) {
    const std::string bytes = contents(path);
    return std::all_of(names.begin(), names.end(),
                       [&](const std::string& name) { return bytes.find("Name=\"" + name + '"') < bytes.size(); });
}

void observers() {
    const fw::Wing fin(fw::naca4("0012"), fw::RectangularPlanform{1, 1}, {6, 2, fw::Symmetry::wall});
    const auto make = [&](double amplitude) {
        return fw::Simulation(fin, fw::Heave{amplitude, 0.5}, fw::FixedSpeed{1}, {.time_step = 0.25, .period = 2});
    };
    auto sim = make(0.1);
    const fw::Grid grid{{1.5, 0.2, -0.4}, {2.5, 0.6, 0.4}, {2, 2, 2}};
    fw::StepHistory steps("steps.csv");
    fw::CycleHistory cycles("cycles.csv", {.names = {"fin"}});
    fw::VtkSeries frames("frames", {.every = 8, .halves = fw::Halves::both, .follow = std::nullopt, .grid = grid});
    fw::MeanField jet(grid);
    const fw::CycleAverage first = sim.run_cycle(steps);
    cycles(first);
    sim.run_until_steady({.tolerance = 0.1}, cycles, frames);
    sim.run_cycle(jet);
    steps.sync();
    cycles.sync();
    fw::VtkSeries("last").write(sim);
    fw::write_vtk("jet.vti", jet.result());

    expect(read_table("steps.csv").at("step").back() == "8" && read_table("steps.csv").at("body")[0] == "0");
    const Table means = read_table("cycles.csv");
    expect(std::stod(means.at("power")[0]) == first.power && means.at("body").back() == "fin");
    expect(has_arrays("last/body/000000_0.vtp", {"pressure", "friction", "transition_state", "velocity"}));
    expect(has_arrays("frames/wake/000001_0.vtp", {"circulation", "age"}));
    expect(has_arrays("frames/field/000001_0.vti", {"fluid_share", "velocity", "vorticity", "q_criterion", "lambda2"}));
    expect(has_arrays("jet.vti", {"covariance"}));
    expect_close(jet.result().frame_velocity.x(), -1);

    fw::save_checkpoint(sim, "run.finwake");
    auto other = make(0.11);
    expect_throw<fw::Error>([&] { fw::load_checkpoint(other, "run.finwake", fw::Resume::same_case); });
    fw::load_checkpoint(other, "run.finwake", fw::Resume::same_mesh);
    expect(other.time() == sim.time());
}

const Registered registered("output", [](const Arguments& /*arguments*/) {
    tables();
    observers();
});

}  // namespace released_1_0_output
