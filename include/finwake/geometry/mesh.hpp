#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "finwake/core/vector.hpp"

namespace finwake {

/// How much of a body is panelled, and whose loads are reported.
enum class Symmetry {
    none,    ///< The whole body.
    mirror,  ///< The half at y ≥ 0 of a symmetric body; the loads are those of both halves.
    wall     ///< A body at y ≥ 0 with a wall at y = 0; the loads are its own.
};

/// Whether a body has ends.
enum class Dimensions {
    three,  ///< A closed body.
    two     ///< A slice of an endless body: one row of panels from y = 0, open at both sides, with `Symmetry::mirror`.
};

/// How the gradient of a quantity along the surface is found on a panel.
enum class GradientRule {
    least_squares,  ///< A fit to the neighbours, unfolded into the panel's plane. Suits any mesh.
    index_space     ///< Differences along the two mesh lines. Suits rows of smoothly graded quads, however thin.
};

/// One panel. Its coordinate u runs from 0 at node 0 to 1 at node 1, and v from node 0 to node 3.
struct Panel {
    PanelNodes nodes{};          ///< Anticlockwise seen from the fluid. A triangle repeats one.
    Vec2 collocation{0.5, 0.5};  ///< (u, v) of the point where the flow is solved.
    GradientRule gradient = GradientRule::least_squares;  ///< How its surface velocity is found.
    std::size_t patch = 0;            ///< Gradients keep within a patch where they can; patches meet at creases.
    std::size_t opposite = no_index;  ///< The panel across the thickness of a wing, if there is one.
};

/// A sharp edge that sheds a wake, named by the two panels that share it. Which one is `upper` sets only the wake's
/// sign, but adjacent edges must agree.
struct SheddingEdge {
    std::size_t upper = 0;  ///< The panel on one side.
    std::size_t lower = 0;  ///< The panel on the other.
};

/// A streamwise band that carries a boundary layer: from the tail along one side, round the nose, to the tail again.
struct Strip {
    /// The part of a panel that lies in the band.
    struct Station {
        std::size_t panel = 0;  ///< An index into the mesh's panels.
        double share = 1;       ///< The part of the panel's area that belongs to this station.
    };
    std::vector<Station> stations{};  ///< In order round the section; at least two.
};

/// A long part of a body, as rings of panels from nose to tail. It carries one boundary layer all round, and feels the
/// drag of the flow that crosses it. Its panels should be in no `Strip`.
struct Trunk {
    /// One section.
    struct Ring {
        std::vector<Strip::Station> stations{};  ///< The parts of panels that lie in it.
        double length = 0;                       ///< m, along the surface from the ring ahead to the one behind.
        double cross_flow_drag = 1;              ///< A factor on that of an elliptical cylinder. A tail fin has none.
    };
    std::vector<Ring> rings{};  ///< From nose to tail.
    Vec3 axis = Vec3::UnitX();  ///< The unit vector along the backbone at rest, from nose to tail.
};

/// The plain description from which a `Surface` is built.
struct Mesh {
    std::vector<Vec3> nodes{};                   ///< m, at rest.
    std::vector<Panel> panels{};                 ///< At least four.
    std::vector<SheddingEdge> shedding_edges{};  ///< Without any there is no wake, and no lift.
    std::vector<Strip> strips{};                 ///< Without these or `trunks` there is no viscous drag.
    Symmetry symmetry = Symmetry::none;          ///< Which part is panelled.
    double reference_area = 0;    ///< m², of the part whose loads are reported. Zero takes the area seen from above.
    double reference_length = 0;  ///< m, the root chord of a wing. Zero takes the extent along x.

    /// What an import has to tell the user, in whole sentences. They have no effect on the flow.
    std::vector<std::string> warnings{};
    Dimensions dimensions = Dimensions::three;  ///< Two for a `Foil`.
    std::vector<Trunk> trunks{};                ///< The long parts, which have no strips.
};

namespace detail {

/// They mark the one warning that turning a surface makes untrue.
inline constexpr std::string_view misplaced_wing_words = "The mesh seems to be a wing that lies ";

}  // namespace detail
}  // namespace finwake
