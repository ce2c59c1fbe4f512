#pragma once

#include <finwake/io.hpp>

#include "convert/functions.hpp"
#include "convert/records.hpp"

// The names of sections, meshes and animals.
namespace finwake::python {

template <>
inline constexpr const char* native_name<Section> = "Section";

template <>
inline constexpr const char* native_name<Surface> = "body or a Surface";

FINWAKE_CHOICE(SectionAxis, as_given, chord_line);
FINWAKE_CHOICE(Symmetry, none, mirror, wall);
FINWAKE_CHOICE(Dimensions, three, two);
FINWAKE_CHOICE(GradientRule, least_squares, index_space);
FINWAKE_CHOICE(Panelling, automatic, as_given);
FINWAKE_CHOICE(TailForm, forked, lunate, square);
FINWAKE_CHOICE(TailPlane, upright, level);
FINWAKE_CHOICE(FinKind, dorsal, anal, paired);

FINWAKE_RECORD(Naca4, thickness, camber, camber_position);
FINWAKE_RECORD(VanDeVooren, trailing_edge_angle, epsilon);
FINWAKE_KEYWORDS(SectionFileOptions, index, axis);

FINWAKE_RECORD(RectangularPlanform, chord, semispan);
FINWAKE_RECORD(TaperedPlanform, root_chord, tip_chord, semispan, sweep);
FINWAKE_RECORD(EllipticalPlanform, root_chord, semispan, straight_line);
FINWAKE_RECORD(FunctionPlanform, semispan, chord, leading_edge);
FINWAKE_RECORD(Station, section, chord, twist, offset);
FINWAKE_KEYWORDS(Resolution, chordwise, spanwise, symmetry);
FINWAKE_KEYWORDS(FoilOptions, chord, chordwise);

FINWAKE_RECORD(Panel, nodes, collocation, gradient, patch, opposite);
FINWAKE_RECORD(SheddingEdge, upper, lower);
FINWAKE_RECORD(Strip::Station, panel, share);
FINWAKE_RECORD(Strip, stations);
FINWAKE_RECORD(Trunk::Ring, stations, length, cross_flow_drag);
FINWAKE_RECORD(Trunk, rings, axis);
FINWAKE_RECORD(Mesh, nodes, panels, shedding_edges, strips, symmetry, reference_area, reference_length, warnings,
               dimensions, trunks);
FINWAKE_RECORD(PolygonMesh, nodes, faces);
FINWAKE_RECORD(LoftCounts, chordwise, spanwise);
FINWAKE_KEYWORDS(ImportOptions, scale, downstream, up, symmetry, trailing_edge_angle, trailing_lines, panelling, loft,
                 weld_tolerance, reference_area, reference_length);

FINWAKE_RECORD(TailOutline, upper_tip, lower_tip, upper_edge, lower_edge, trailing_edge);
FINWAKE_RECORD(FishTail, form, plane, start, span, overhang, outline);
FINWAKE_RECORD(FinOutline, leading_edge, trailing_edge);
FINWAKE_RECORD(FishFin, kind, start, chord, span, tip_chord, sweep, elevation, dihedral, incidence, thickness, outline);
FINWAKE_RECORD(FishShape, length, half_width, half_height, centre_height, tail, fins, warnings, cross_flow_drag);
FINWAKE_RECORD(ScanReport::Distance, rms, worst);
FINWAKE_RECORD(ScanReport, downstream, up, scale, bend, scan_to_shape, shape_to_scan, found, left_out);
FINWAKE_RECORD(ScannedFish, length, half_width, half_height, centre_height, tail, fins, warnings, cross_flow_drag,
               report);
FINWAKE_KEYWORDS(ScanOptions, length, downstream, up);

template <>
struct Convert<Station> {
    static Station read(nb::handle value, const std::string& name) {
        return read_record(value, name, Station{naca4(Naca4{})});
    }
};

}  // namespace finwake::python
