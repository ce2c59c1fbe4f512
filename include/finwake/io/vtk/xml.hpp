#pragma once

#include <bit>
#include <cstdint>
#include <span>
#include <string>
#include <vector>

#include "finwake/io/csv_cell.hpp"
#include "finwake/io/text/text_decoding.hpp"

namespace finwake::detail {

/// Any bytes as the value of an XML attribute, in ASCII. What XML cannot hold becomes a space.
inline std::string xml_text(std::string_view text) {
    std::string escaped;
    while (!text.empty()) {
        const auto [code, length] = next_narrow_code(text);
        text.remove_prefix(length);
        if (code < U' ' || (code >= 0xD800 && code < 0xE000) || code == 0xFFFE || code == 0xFFFF || code > 0x10FFFF) {
            escaped += ' ';
        } else if (code > U'~' || std::u32string_view(U"&<>\"'").find(code) != std::u32string_view::npos) {
            escaped += join("&#", static_cast<std::uint32_t>(code), ";");
        } else {
            escaped += static_cast<char>(code);
        }
    }
    return escaped;
}

/// Three numbers that read back exactly.
inline std::string xml_text(const Vec3& vector) {
    return join(Cell(vector.x()).text(), " ", Cell(vector.y()).text(), " ", Cell(vector.z()).text());
}

/// A VTK XML file whose arrays follow the markup as raw bytes, with reals in single precision: the smallest form that
/// needs no compression library.
class VtkFile {
public:
    explicit VtkFile(std::string_view type)
        : markup_(join("<?xml version=\"1.0\"?>\n<VTKFile type=\"", type, R"(" version="1.0" byte_order=")",
                       std::endian::native == std::endian::little ? "LittleEndian" : "BigEndian",
                       "\" header_type=\"UInt64\">\n")) {}

    template <class... Parts>
    void line(const Parts&... parts) {
        markup_ += join(parts..., "\n");
    }

    void array(std::string_view name, std::span<const std::int32_t> values) { add(name, "Int32", 1, values); }
    void array(std::string_view name, std::span<const std::uint8_t> values) { add(name, "UInt8", 1, values); }

    void array(std::string_view name, std::span<const double> values, int components = 1) {
        std::vector<float> singles;
        for (const double value : values) singles.push_back(static_cast<float>(value));
        add<float>(name, "Float32", components, singles);
    }

    void array(std::string_view name, std::span<const Vec3> vectors) {
        std::vector<double> values;
        for (const Vec3& vector : vectors) values.insert(values.end(), vector.data(), vector.data() + 3);
        array(name, values, 3);
    }

    [[nodiscard]] std::string bytes() const {
        return join(markup_, "<AppendedData encoding=\"raw\">\n_", data_, "\n</AppendedData>\n</VTKFile>\n");
    }

private:
    template <class Value>
    void add(std::string_view name, std::string_view type, int components, std::span<const Value> values) {
        line("<DataArray Name=\"", name, "\" type=\"", type, "\" NumberOfComponents=\"", components,
             R"(" format="appended" offset=")", data_.size(), "\"/>");
        const std::uint64_t size = values.size_bytes();
        data_.append(reinterpret_cast<const char*>(&size), sizeof size);
        if (size > 0) data_.append(reinterpret_cast<const char*>(values.data()), size);
    }

    std::string markup_;
    std::string data_;
};

}  // namespace finwake::detail
