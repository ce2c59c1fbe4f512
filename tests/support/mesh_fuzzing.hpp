#pragma once

#include <cstddef>
#include <cstdint>
#include <string>

#include "finwake/geometry/import/make_surface.hpp"
#include "finwake/io/mesh/readers.hpp"

namespace support {

/// Parses and imports any bytes, whole and as a half body. Anything but a surface or a `finwake::Error` is a fault.
template <class Parser>
int import_or_refuse(const Parser& parse, const std::uint8_t* data, std::size_t size) {
    const std::string bytes(data, data + size);
    for (const finwake::Symmetry symmetry : {finwake::Symmetry::none, finwake::Symmetry::mirror}) {
        try {
            finwake::make_surface(parse(bytes, "input"), {.symmetry = symmetry});
        } catch (const finwake::Error&) {
            continue;
        }
    }
    return 0;
}

}  // namespace support
