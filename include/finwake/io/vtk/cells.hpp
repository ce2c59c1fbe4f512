#pragma once

#include <algorithm>
#include <cstdint>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "finwake/geometry/panel_frame.hpp"
#include "finwake/geometry/surface_data.hpp"
#include "finwake/io/vtk/xml.hpp"

namespace finwake::detail {

/// Where the cells of a frame are drawn.
struct Placement {
    Vec3 origin = Vec3::Zero();
    bool mirrored = false;
};

/// The cells of a PolyData file, all of one kind.
class VtkCells {
public:
    enum class Kind { polygons, lines };

    explicit VtkCells(Kind kind) : tag_(kind == Kind::polygons ? "Polys" : "Lines") {}

    void add_panels(std::span<const Vec3> nodes, std::span<const PanelNodes> panels, const Placement& placement) {
        const std::size_t first = points_.size();
        for (const Vec3& node : nodes) add_point(node, placement);
        for (PanelNodes panel : panels) {
            if (placement.mirrored) std::reverse(panel.begin(), panel.end());
            for (std::size_t k = 0; k < 4; ++k) {
                if (panel[k] != panel[(k + 1) % 4]) corners_.push_back(static_cast<std::int32_t>(first + panel[k]));
            }
            ends_.push_back(static_cast<std::int32_t>(corners_.size()));
        }
    }

    void add_line(const Vec3& start, const Vec3& end, const Placement& placement) {
        for (const Vec3& point : {start, end}) {
            corners_.push_back(static_cast<std::int32_t>(points_.size()));
            add_point(point, placement);
        }
        ends_.push_back(static_cast<std::int32_t>(corners_.size()));
    }

    [[nodiscard]] bool empty() const { return ends_.empty(); }

    /// `add_arrays(file)` adds a value for each cell, the first under the name `shown`.
    template <class AddArrays>
    [[nodiscard]] std::string bytes(std::string_view shown, const AddArrays& add_arrays) const {
        VtkFile file("PolyData");
        file.line("<PolyData>\n<Piece NumberOfPoints=\"", points_.size(), "\" NumberOf", tag_, "=\"", ends_.size(),
                  "\">");
        file.line("<Points>");
        file.array("points", points_);
        file.line("</Points>\n<", tag_, ">");
        file.array("connectivity", corners_);
        file.array("offsets", ends_);
        file.line("</", tag_, ">\n<CellData Scalars=\"", shown, "\">");
        add_arrays(file);
        file.line("</CellData>\n</Piece>\n</PolyData>");
        return file.bytes();
    }

private:
    void add_point(const Vec3& point, const Placement& placement) {
        points_.push_back((placement.mirrored ? mirrored(point) : point) - placement.origin);
    }

    std::string_view tag_;
    std::vector<Vec3> points_;
    std::vector<std::int32_t> corners_;
    std::vector<std::int32_t> ends_;
};

}  // namespace finwake::detail
