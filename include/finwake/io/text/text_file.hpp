#pragma once

#include <algorithm>
#include <cerrno>
#include <cstddef>
#include <filesystem>
#include <fstream>
#include <string>
#include <string_view>
#include <system_error>
#include <utility>

#include "finwake/core/error.hpp"
#include "finwake/io/files/path_text.hpp"
#include "finwake/io/text/text_decoding.hpp"
#include "finwake/io/text/text_numbers.hpp"

namespace finwake::detail {

inline constexpr std::size_t mebibyte = std::size_t{1} << 20;

/// All of a regular file that is neither empty nor over `size_limit` bytes. Devices and pipes are refused unopened,
/// since they may never end.
inline std::string read_bytes(const std::filesystem::path& path, std::size_t size_limit) {
    if (path.empty()) fail("the file name is empty");
    const std::string name = text_of(path);
    std::error_code error;
    const auto status = std::filesystem::status(path, error);
    if (status.type() == std::filesystem::file_type::not_found) fail(name, ": there is no such file");
    if (error) fail(name, ": the file cannot be read: ", error.message());
    if (is_directory(status)) fail(name, ": this is a directory; it must be a file");
    if (!is_regular_file(status)) fail(name, ": this is a device or a pipe; it must be a regular file");

    // The size is that of the open file: Windows's folders lag behind a file that is being written.
    std::ifstream file(path, std::ios::binary | std::ios::ate);
    if (!file) fail(name, ": the file cannot be opened: ", std::generic_category().message(errno));
    const std::streamoff size = file.tellg();
    if (size <= 0) fail(name, ": the file is empty");
    if (std::cmp_greater(size, size_limit))
        fail(name, ": the file is too large: ", size, " bytes; the limit is ", size_limit);

    std::string bytes(static_cast<std::size_t>(size), '\0');
    file.seekg(0);
    file.read(bytes.data(), static_cast<std::streamsize>(size));
    if (!file) fail(name, ": only ", file.gcount(), " of the file's ", size, " bytes could be read");
    return bytes;
}

constexpr bool is_blank(char c) { return c == ' ' || (c >= '\t' && c <= '\r'); }

constexpr std::string_view trim(std::string_view text) {
    while (!text.empty() && is_blank(text.front())) text.remove_prefix(1);
    while (!text.empty() && is_blank(text.back())) text.remove_suffix(1);
    return text;
}

/// Removes the first blank-separated word from `text` and returns it; empty when none is left.
constexpr std::string_view take_word(std::string_view& text) {
    while (!text.empty() && is_blank(text.front())) text.remove_prefix(1);
    std::size_t length = 0;
    while (length < text.size() && !is_blank(text[length])) ++length;
    const std::string_view word = text.substr(0, length);
    text.remove_prefix(length);
    return word;
}

/// Lowers ASCII letters only, whatever the locale.
inline std::string lower_case(std::string_view text) {
    std::string lower(text);
    for (char& c : lower) c = lower_case(c);
    return lower;
}

/// At most `most` bytes of UTF-8 `text`, cut between characters, with spaces for control characters.
inline std::string printable(std::string_view text, std::size_t most) {
    std::size_t length = std::min(text.size(), most);
    while (length > 0 && length < text.size() && (byte_at(text, length) & 0xC0) == 0x80) --length;
    std::string shown(text.substr(0, length));
    for (char& c : shown) c = static_cast<unsigned char>(c) < ' ' || c == '\x7F' ? ' ' : c;
    return length < text.size() ? shown + "..." : shown;
}

/// A piece of a file, in quotes and short enough for a message.
inline std::string excerpt(std::string_view text) { return join("\"", printable(text, 60), "\""); }

template <class... Parts>
[[noreturn]] void fail_at_line(std::string_view source, std::size_t line, const Parts&... parts) {
    fail(source, ", line ", line, ": ", parts...);
}

/// Steps through decoded text: `for (TextLines lines(text, name); lines.next();) use(lines.line());`.
/// It views `text` and `source`, which must outlive it.
class TextLines {
public:
    TextLines(std::string_view text, std::string_view source) : rest_(text), source_(source) {}

    /// Moves to the next line, empty or not; false at the end.
    bool next() {
        if (rest_.empty()) return false;
        line_ = rest_.substr(0, rest_.find('\n'));
        rest_.remove_prefix(std::min(line_.size() + 1, rest_.size()));
        ++number_;
        return true;
    }

    [[nodiscard]] std::string_view line() const { return trim(line_); }
    [[nodiscard]] std::string_view untrimmed_line() const { return line_; }
    [[nodiscard]] std::size_t number() const { return number_; }   ///< From 1.
    [[nodiscard]] std::string_view rest() const { return rest_; }  ///< The text after this line.

    /// Throws an `Error` that starts with the file's name and this line's number.
    template <class... Parts>
    [[noreturn]] void fail(const Parts&... parts) const {
        fail_at_line(source_, number_, parts...);
    }

private:
    std::string_view rest_;
    std::string_view source_;
    std::string_view line_;
    std::size_t number_ = 0;
};

}  // namespace finwake::detail
