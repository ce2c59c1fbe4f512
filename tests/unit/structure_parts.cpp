#include "finwake/structure/skeleton.hpp"
#include "support/checks.hpp"
#include "support/flexible_fins.hpp"

namespace test_structure_parts {

using namespace finwake;
using namespace finwake::test;

Surface swept_cambered_wing() { return Wing(naca4("4412"), TaperedPlanform{0.1, 0.04, 0.15, 0.5}, {8, 3}).surface(); }

Plate small_plate(Clamped clamped) {
    return {
        .youngs_modulus = 1e9, .density = 1000, .thickness = 1e-3, .clamped = std::move(clamped), .elements = {3, 1}};
}

/// The error of the slopes against a central difference, in an arbitrary direction from a well bent shape.
template <class Map>
double slope_error(Eigen::Index unknowns, double size, const Map& map) {
    Eigen::VectorXd shape(unknowns);
    Eigen::VectorXd way(unknowns);
    for (Eigen::Index k = 0; k < unknowns; ++k) {
        shape[k] = size * std::sin(1.3 * static_cast<double>(k));
        way[k] = 1e-5 * size * std::cos(2.1 * static_cast<double>(k));
    }
    Linearised at;
    map(shape + way, at);
    Eigen::VectorXd difference = at.values / 2;
    map(shape - way, at);
    difference -= at.values / 2;
    map(shape, at);
    const double whole = difference.norm();
    detail::add_change(at, -way, difference);
    return difference.norm() / whole;
}

void check_slopes(const ElasticPart& part, const Surface& surface, double size) {
    std::vector<Vec3> rest;
    for (const std::size_t node : part.nodes) rest.push_back(surface.mesh().nodes[node]);
    CHECK(slope_error(part.unknown_count, size, part.attach(rest)) < 1e-7);
    const std::vector<ElasticPart::CarriedPoint> carried = detail::clamp_at_rest(part);
    CHECK(slope_error(part.unknown_count, size, [&](const Eigen::VectorXd& unknowns, Linearised& strains) {
              part.strain(unknowns, carried, strains);
          }) < 1e-7);
}

// Loads go back by the transpose of these slopes, so they do the same work on both meshes.
TEST_CASE("the slopes of positions and strains are their derivatives") {
    const Surface wing = swept_cambered_wing();
    check_slopes(*small_plate(at_root).fit(wing).front(), wing, 3e-3);
    const Surface half = panel({6, 2, Symmetry::mirror});
    check_slopes(*small_plate(ahead_of(0.02)).fit(half).front(), half, 3e-3);
    const Beam beam{
        .bending_stiffness = 1, .torsional_stiffness = 2, .clamped = at_root, .edgewise_stiffness = 3, .elements = 4};
    check_slopes(*beam.fit(wing).front(), wing, 0.7);
}

// If the skin follows every rigid motion of the splines, the forces on them have the same sum and moment as its own.
TEST_CASE("a plate hands on force and moment") {
    const Surface wing = swept_cambered_wing();
    const auto part = small_plate(at_root).fit(wing).front();
    std::vector<Vec3> middle;
    for (const ElasticPart::PointMass& point : part->masses) middle.push_back(point.rest);
    std::vector<Vec3> skin;
    for (const std::size_t node : part->nodes) skin.push_back(wing.mesh().nodes[node]);
    const auto moved = [turn = detail::rotation_by({0.9, -0.5, 0.3})](const Vec3& rest) -> Vec3 {
        return turn * rest + Vec3(0.1, 0.2, -0.3);
    };

    Linearised points;
    part->attach(middle)(Eigen::VectorXd::Zero(part->unknown_count), points);
    Eigen::MatrixXd slopes = Eigen::MatrixXd::Zero(points.values.size(), part->unknown_count);
    for (const Linearised::Block& block : points.blocks) slopes(block.rows, block.unknowns) = block.slopes;
    Eigen::VectorXd wanted(points.values.size());
    for (std::size_t n = 0; n < middle.size(); ++n) detail::set_point(wanted, n, moved(middle[n]) - middle[n]);
    const Eigen::VectorXd rigid = slopes.householderQr().solve(wanted);

    Linearised nodes;
    part->attach(skin)(rigid, nodes);
    for (std::size_t n = 0; n < skin.size(); ++n)
        CHECK((detail::point_in(nodes.values, n) - moved(skin[n])).norm() < 1e-8);
}

TEST_CASE("modes that turn a shell rigidly turn the skin with it") {
    const Surface wing = Wing(naca4("4412"), RectangularPlanform{0.1, 0.1}, {8, 3, Symmetry::wall}).surface();
    const Vec3 turn(1, 0, 0);
    Modes model{.modes = {{.frequency = 1}}, .clamped = at_root};
    for (int i = 0; i <= 10; ++i) {
        for (int j = 0; j <= 4; ++j) {
            model.points.emplace_back(0.01 * i, 0.025 * j, j == 0 ? 0 : 1.6e-4 * i * (10 - i));
            model.masses.push_back(1e-3);
            model.modes[0].shape.push_back(turn.cross(model.points.back()));
        }
    }
    const std::vector<Vec3> found = natural_modes(Flexible{wing, model}).front().parts[0].deflection;
    const double scale = found[tail_node(wing) + 3 * 16].z() / 0.1;
    for (std::size_t n = 16; n < found.size(); ++n)
        CHECK((found[n] - scale * turn.cross(wing.mesh().nodes[n])).norm() < 1e-5);
}

TEST_CASE("a plate with nothing clamped, or a bad property, is refused") {
    const Surface wing = panel({6, 2});
    const auto refuse = [&](const auto& change, std::initializer_list<std::string> words) {
        Plate plate = small_plate(ahead_of(0.02));
        change(plate);
        check_refusal([&] { static_cast<void>(plate.fit(wing)); }, words);
    };
    refuse([](Plate& plate) { plate.clamped = {}; }, {"nothing is clamped", "not given"});
    refuse([](Plate& plate) { plate.clamped = ahead_of(-1); }, {"nothing is clamped", "every node"});
    refuse([](Plate& plate) { plate.clamped = [](const Vec3& rest) { return rest.norm() == 0; }; },
           {"nothing is clamped", "single points"});
    refuse([](Plate& plate) { plate.youngs_modulus = {}; }, {"youngs_modulus", "positive"});
    refuse([](Plate& plate) { plate.youngs_modulus = [](const Vec3& rest) { return 0.07 - rest.x(); }; },
           {"youngs_modulus at (0.0", "positive"});
    refuse([](Plate& plate) { plate.thickness = std::nan(""); }, {"thickness"});
    refuse([](Plate& plate) { plate.density = -1; }, {"density", "-1"});
    refuse([](Plate& plate) { plate.poisson_ratio = 0.7; }, {"poisson_ratio", "0.7"});
    refuse([](Plate& plate) { plate.damping_time = -1; }, {"damping_time"});
    refuse([](Plate& plate) { plate.rays.modulus = -1; }, {"ray modulus"});
    refuse([](Plate& plate) { plate.rays = {1e9, [](const Vec3&) { return Vec3(0, 0, 1); }}; }, {"rays' direction"});
    refuse([](Plate& plate) { plate.elements = {1000, 1000}; }, {"unknowns", "fewer elements"});
    check_refusal(
        [] {
            static_cast<void>(small_plate(ahead_of(0)).fit(Ellipsoid({1, 1, 1}, {8, 4}).surface()));
        },
        {"no thin sheet"});
    CHECK(small_plate(ahead_of(1)).fit(wing).empty());
}

TEST_CASE("a beam with a clamp that it cannot have, or a bad table, is refused") {
    const auto refuse = [](const Beam& beam, std::initializer_list<std::string> words,
                           Symmetry symmetry = Symmetry::none) {
        check_refusal([&] { static_cast<void>(beam.fit(panel({6, 2, symmetry}))); }, words);
    };
    const Clamped at_tips = [](const Vec3& rest) { return std::abs(rest.y()) > 0.08; };
    refuse({.bending_stiffness = 1}, {"nothing is clamped"});
    refuse({.bending_stiffness = 1, .clamped = ahead_of(-1)}, {"nothing is clamped", "axis"});
    refuse({.bending_stiffness = 1, .clamped = at_tips}, {"only one clamp"});
    refuse({.bending_stiffness = 1, .clamped = at_tips}, {"symmetry"}, Symmetry::mirror);
    refuse({.along = BeamAxis::backbone, .bending_stiffness = 1, .clamped = ahead_of(0.01)}, {"symmetry"},
           Symmetry::mirror);
    refuse({.bending_stiffness = 1, .elastic_axis = 33, .clamped = at_root}, {"elastic_axis", "share of the chord"});
    refuse({.clamped = at_root}, {"bending_stiffness", "positive"});
    refuse({.bending_stiffness = 1, .torsional_stiffness = {{0, 0.09}, {1, -1}}, .clamped = at_root},
           {"torsional_stiffness at 0.0"});
    refuse({.bending_stiffness = 1, .mass = 1, .inertia = 1e-9, .clamped = at_root}, {"inertia", "mass alone"});
}

TEST_CASE("modes that do not fit their points, the clamp or the body are refused") {
    const auto refuse = [](const auto& change, std::initializer_list<std::string> words) {
        Modes model = beam_modes(1, 1);
        change(model);
        check_refusal([&] { static_cast<void>(model.fit(panel({6, 2, Symmetry::mirror}))); }, words);
    };
    refuse([](Modes& model) { model.clamped = ahead_of(-1); }, {"nothing is clamped"});
    refuse([](Modes& model) { model.clamped = ahead_of(0.06); }, {"mode 0 moves", "clamped"});
    refuse([](Modes& model) { model.masses.pop_back(); }, {"points, but", "masses"});
    refuse([](Modes& model) { model.modes[1].shape.clear(); }, {"displacements in mode 1"});
    refuse([](Modes& model) { model.modes[1].frequency = 0; }, {"frequency of mode 1", "positive"});
    refuse([](Modes& model) { model.modes.push_back(model.modes[0]); }, {"orthogonal"});
    refuse(
        [](Modes& model) {
            for (Vec3& point : model.points) point *= 1000;
        },
        {"units"});
    refuse(
        [](Modes& model) {
            for (Vec3& point : model.points) point.y() *= -1;
        },
        {"y >= 0"});
}

TEST_CASE("a bending test refuses a load that the structure does not bear, and a fin that folds through itself") {
    const Surface foil = Foil(naca4("0002"), {1, 24}).surface();
    const Flexible strip{foil, Beam{.along = BeamAxis::backbone,
                                    .bending_stiffness = 2,
                                    .clamped = ahead_of(0.3),
                                    .plane = BendPlane::up_and_down}};
    check_refusal([&] { static_deflection(strip, {{{0.1, 0, 0}, Vec3::UnitZ()}}); }, {"on the clamp"});
    check_refusal([&] { static_deflection(strip, {{{3, 0, 0}, Vec3::UnitZ()}}); }, {"off the body"});
    check_refusal(
        [&] {
            static_deflection(strip, {{.rest = {1, 0, 0}, .moment = {0, 9.5, 0}}});
        },
        {"folds through itself"});
    CHECK(static_deflection(strip, {{.rest = {1, 0, 0}, .moment = {0, 6, 0}}}).strain_energy ==
          doctest::Approx(36 * 0.7));
}

TEST_CASE("a flexible body steps, and a copy goes on alike") {
    Bent<Plate, FreeBody> sim({panel({6, 2, Symmetry::mirror}), small_plate(ahead_of(0.02))}, panel_heave(),
                              {.mass = 0.1, .free = {Freedom::surge}, .velocity = {-0.1, 0, 0}}, panel_settings(20));
    for (int n = 0; n < 3; ++n) sim.step();
    auto copy = sim;
    CHECK(copy.step().strain_energy == sim.step().strain_energy);
    CHECK(sim.last().strain_energy > 0);
    check_refusal([&] { static_cast<void>(sim.bending(1)); }, {"no part 1"});
}

}  // namespace test_structure_parts
