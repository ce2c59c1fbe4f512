#pragma once

#include <cstddef>
#include <filesystem>
#include <optional>
#include <string>
#include <string_view>

#include "finwake/geometry/sections/section.hpp"
#include "finwake/geometry/sections/spline.hpp"

namespace finwake {

/// How to read an airfoil file.
struct SectionFileOptions {
    std::optional<std::size_t> index =
        std::nullopt;                          ///< Which of several sections, from 0. Unset, the file must hold one.
    SectionAxis axis = SectionAxis::as_given;  ///< Which direction is zero incidence.
};

namespace detail {

/// `read_section` on a file's bytes. `source` is the file's name.
Section parse_section(std::string_view bytes, const std::string& source, const SectionFileOptions& options = {});

}  // namespace detail

/// Reads an airfoil's coordinates from a text file of at most 8 MiB, in any unit and any usual layout, and splines
/// them. An open trailing edge is closed about its mean line. The name is the file's title, or else its stem.
Section read_section(const std::filesystem::path& path, const SectionFileOptions& options = {});

}  // namespace finwake

#ifndef FINWAKE_COMPILED
#include "finwake/io/section_file.ipp"
#endif
