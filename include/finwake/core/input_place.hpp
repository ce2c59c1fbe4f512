#pragma once

#include <cstddef>
#include <string>
#include <string_view>

#include "finwake/core/error.hpp"

namespace finwake::detail {

/// Where a list of data came from, so that one check can blame a file's line or an array's element.
struct InputPlace {
    std::string source;
    std::string_view item = "line";

    template <class... Parts>
    [[noreturn]] void fail(std::size_t number, const Parts&... parts) const {
        detail::fail(source, ", ", item, " ", number, ": ", parts...);
    }
};

}  // namespace finwake::detail
