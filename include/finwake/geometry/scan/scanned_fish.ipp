#pragma once

#include <string>
#include <vector>

#include "finwake/geometry/fish/fish.hpp"
#include "finwake/geometry/scan/axes_choice.hpp"
#include "finwake/geometry/scan/outer_skin.hpp"
#include "finwake/geometry/scan/scaling.hpp"
#include "finwake/geometry/scan/scanned_fish.hpp"
#include "finwake/geometry/scan/sentences.hpp"

namespace finwake {
namespace detail::scan {

/// With unit directions that are square to each other.
inline ScanOptions checked(ScanOptions options) {
    if (options.length) require_positive("the fish's length", *options.length);
    for (const auto& [name, direction] : {std::pair{"downstream", &options.downstream}, {"up", &options.up}}) {
        if (!*direction) continue;
        require_finite(name, **direction);
        require_positive(join("the length of ", name), (*direction)->norm());
        (*direction)->normalize();
    }
    if (options.downstream && options.up && !square_part(*options.up, *options.downstream))
        fail("downstream is ", *options.downstream, " and up is ", *options.up, "; they must be over 45° apart");
    return options;
}

inline ScanReport::Distance distance_of(const std::vector<double>& gaps, double unit) {
    return {.rms = unit * root_mean_square(gaps), .worst = unit * std::ranges::max(gaps)};
}

inline std::string in_words(const ScanReport::Distance& distance, double length) {
    return join(percent(distance.rms / length), " of the length (RMS), and ", percent(distance.worst / length),
                " at worst");
}

/// Refuses proportions that no swimmer has.
inline void require_swimmer(const Anatomy& anatomy) {
    constexpr double stoutest = 0.7;  // the least of width and height, in lengths: a puffed fish is a ball
    constexpr double broadest = 2.6;  // lengths: a manta's span is 2.2
    constexpr double end_share = 0.05;
    constexpr double bluntest = 0.7;  // the thickness that far from the end, in the greatest: a spheroid has 0.44
    const FishShape& shape = anatomy.shape;
    const double thickness = girth_of(shape).minCoeff();
    const double span = std::max(range_of(anatomy.points, 1).size(), range_of(anatomy.points, 2).size());
    if (thickness > stoutest * shape.length) fail("the mesh is no animal: it is about as thick as it is long");
    if (span > broadest) fail("the mesh is no animal: it is as broad as a wing, which read_surface can read");
    if (!shape.tail && 2 * given_half_axes(shape, 1 - end_share).minCoeff() > bluntest * thickness)
        fail("the mesh is no animal: it has no tail, and does not taper towards its end");
}

/// Refuses or doubts a shape by its distance from the scan, in lengths. Lifelike meshes are within 1%. The scan's own
/// `gaps` count by their bulk, so that a few parts that are left out, and named, refuse nothing.
inline void judge_fit(const std::vector<double>& gaps, double length, ScannedFish& fish) {
    constexpr double doubtful = 0.015;
    constexpr double hopeless = 0.04;
    constexpr double most_missed = 1.0 / 3;  // of the scan's area
    const ScanReport& report = fish.report;
    const ScanReport::Distance& worse =
        report.scan_to_shape.rms > report.shape_to_scan.rms ? report.scan_to_shape : report.shape_to_scan;
    const auto missed = std::ranges::count_if(gaps, [&](double gap) { return gap > hopeless * length; });
    if (!(report.shape_to_scan.rms < hopeless * fish.length) ||
        static_cast<double>(missed) > most_missed * real(gaps.size())) {
        fail("the mesh is no whole animal, or is curled too far: a trunk with fins misses it by ",
             in_words(worse, fish.length));
    }
    if (worse.rms > doubtful * fish.length)
        fish.warnings.push_back(join("The shape misses the scan by ", in_words(worse, fish.length), "."));
}

/// Reports all that the shape lacks, and warns of what is large enough to change a run.
inline void note_losses(const OuterSkin& skin, const Anatomy& anatomy, ScannedFish& fish) {
    constexpr double weighty_share = 0.02;   // of the area
    constexpr double notable_share = 0.002;  // of the area: creases hide as much
    const auto note = [&](const std::string& loss, double share) {
        fish.report.left_out.push_back(loss);
        if (share > weighty_share) fish.warnings.push_back("Left out of the scan: " + loss);
    };
    if (skin.loose_share > 0)
        note(join("Specks and loose parts, with ", percent(skin.loose_share), " of the area."), skin.loose_share);
    if (skin.hidden_share > notable_share)
        note(join("Faces that are hidden inside, with ", percent(skin.hidden_share), " of the area."), 0);
    for (const Finding& finding : anatomy.findings) {
        const Outgrowth& part = finding.part;
        const double copies = part.kind == FinKind::paired && part.side == 0 ? 2 : 1;
        const std::string loss = loss_in_words(finding, anatomy.shape);
        if (!loss.empty()) note(loss, copies * real(part.points.size()) / real(anatomy.points.size()));
        if (part.side != 0 && (finding.verdict == Verdict::kept || finding.verdict == Verdict::shortened))
            fish.warnings.push_back(join("A ", in_words(part, anatomy.shape), ", has no twin, and was given one."));
    }
}

inline void note_pose(const ScanOptions& options, const Backbone& backbone, ScanReport& report) {
    report.downstream = backbone.downstream();
    report.up = backbone.up();
    report.bend = backbone.bend();
    const auto source = [](const std::optional<Vec3>& given) { return given ? "given" : "found from the shape"; };
    report.found.push_back(join("Downstream is ", plain_direction(report.downstream), ", as ",
                                source(options.downstream), "; up is ", plain_direction(report.up), ", as ",
                                source(options.up), "."));
    report.found.push_back(join("A backbone that was bent by ", degrees(report.bend), ", and is straightened."));
}

/// Takes the distances both ways, on panels that are fine enough to add little to them.
inline void compare_with_scan(const Anatomy& anatomy, double unit, ScannedFish& fish) {
    constexpr std::size_t probes = 50'000;
    const Fish panelled(anatomy.shape, {.chordwise = 80, .spanwise = 12});
    const Mesh& mesh = panelled.surface().mesh();
    PolygonMesh polygons{.nodes = mesh.nodes};
    for (const Panel& panel : mesh.panels) polygons.faces.emplace_back(panel.nodes.begin(), panel.nodes.end());
    const Points surface = Triangles(polygons).samples(sample_count);
    const std::vector<double> gaps = distances(anatomy.points, surface, probes);
    fish.report.scan_to_shape = distance_of(gaps, unit);
    fish.report.shape_to_scan = distance_of(distances(surface, anatomy.points, probes), unit);
    judge_fit(gaps, anatomy.shape.length, fish);
    if (mesh.shedding_edges.empty())
        fish.warnings.emplace_back("The scan has no tail, fin or flat end to shed a wake, so it may be no swimmer.");
}

inline ScannedFish measured(const OuterSkin& skin, const AxesChoice& axes, const ScanOptions& options) {
    const Anatomy anatomy(skin.points, axes.downstream, axes.up);
    require_swimmer(anatomy);
    const double unit = options.length ? *options.length / anatomy.shape.length : anatomy.extent;
    ScannedFish fish{anatomy.shape};
    enlarge(fish, unit);
    fish.length = options.length.value_or(fish.length);  // without the rounding of `unit`
    fish.report.scale = unit / anatomy.extent;
    for (const std::string& warning : {axes.objection, axes.doubt}) {
        if (!warning.empty()) fish.warnings.push_back(warning);
    }
    note_pose(options, anatomy.backbone, fish.report);
    for (const std::string& line : parts_in_words(fish)) fish.report.found.push_back(line);
    note_losses(skin, anatomy, fish);
    compare_with_scan(anatomy, unit, fish);
    return fish;
}

}  // namespace detail::scan

FINWAKE_INLINE std::string ScannedFish::summary() const {
    std::string text = detail::join("An animal ", length, " m long, at ", report.scale, " m to the mesh's unit.\n");
    const auto list = [&](const char* heading, const std::vector<std::string>& lines) {
        if (!lines.empty()) text += detail::join(heading, ":\n");
        for (const std::string& line : lines) text += detail::join("  ", line, "\n");
    };
    list("Found", report.found);
    list("Left out", report.left_out);
    list("Distances", {"From the scan to the shape: " + detail::scan::in_words(report.scan_to_shape, length) + ".",
                       "From the shape to the scan: " + detail::scan::in_words(report.shape_to_scan, length) + "."});
    list("Warnings", warnings);
    return text;
}

FINWAKE_INLINE ScannedFish measure_fish(const PolygonMesh& mesh, const ScanOptions& options) {
    namespace scan = detail::scan;
    const ScanOptions given = scan::checked(options);
    const scan::OuterSkin skin = scan::outer_skin(mesh);
    const scan::AxesChoice axes = scan::choose_axes(skin.points, given.downstream, given.up);
    try {
        return scan::measured(skin, axes, given);
    } catch (const Error& error) {
        if (axes.objection.empty()) throw;
        detail::fail(error.what(), ". ", axes.objection);
    }
}

}  // namespace finwake
