#pragma once

#include <filesystem>
#include <string>
#include <string_view>

namespace finwake::detail {

/// A path in UTF-8. On Windows, `path::string` throws on a letter that the code page lacks.
inline std::string text_of(const std::filesystem::path& path) {
    const std::u8string text = path.u8string();
    return {reinterpret_cast<const char*>(text.data()), text.size()};
}

/// The inverse of `text_of`.
inline std::filesystem::path path_of(std::string_view text) { return std::u8string(text.begin(), text.end()); }

}  // namespace finwake::detail
