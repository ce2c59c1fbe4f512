#include <doctest/doctest.h>
#include <sys/stat.h>

#include <filesystem>
#include <string>
#include <string_view>
#include <vector>

#include "finwake/io/text/text_file.hpp"
#include "finwake/io/text/text_table.hpp"
#include "support/scratch_folder.hpp"
#include "support/table_fuzzing.hpp"
#include "support/text_samples.hpp"

namespace test_io_text_file {

namespace detail = finwake::detail;
using detail::decode_text;
using detail::parse_number;
using detail::read_bytes;
using doctest::Contains;
using finwake::Error;
using namespace std::string_literals;

TEST_CASE("text files: what cannot be read says why") {
    const support::ScratchFolder folder;
    support::write_file(folder / "empty", "");
    support::write_file(folder / "five", "12\r\n\0"s);
    REQUIRE(mkfifo((folder / "pipe").c_str(), 0600) == 0);
    CHECK(read_bytes(folder / "five", 5) == "12\r\n\0"s);
    CHECK_THROWS_WITH_AS(read_bytes(folder / "five", 4), Contains("too large: 5 bytes; the limit is 4"), Error);
    CHECK_THROWS_WITH_AS(read_bytes(folder / "absent", 9), Contains("absent: there is no such file"), Error);
    CHECK_THROWS_WITH_AS(read_bytes(folder / "empty", 9), Contains("is empty"), Error);
    CHECK_THROWS_WITH_AS(read_bytes(folder.path(), 9), Contains("directory"), Error);
    CHECK_THROWS_WITH_AS(read_bytes(folder / "pipe", 9), Contains("pipe"), Error);
}

TEST_CASE("text files: every encoding and line end gives the same text") {
    const std::string plain = "G\u00F6 \u2013 5\u00B0\n1 2\n";
    CHECK(decode_text(plain) == plain);
    CHECK(decode_text("\xEF\xBB\xBF" + plain) == plain);
    CHECK(decode_text("G\xF6 \x96 5\xB0\r\n1 2\r\n\x1A") == plain);
    CHECK(decode_text("G\u00F6\u00A0\u2013 5\u00B0\r\uFF11 2\r\r\n") == plain);
    for (const bool big_endian : {false, true}) {
        CHECK(decode_text(support::utf16_bytes(u"G\u00F6 \u2013 5\u00B0\r\n1 2\r\n", big_endian)) == plain);
        CHECK(decode_text(support::utf16_bytes(u"\uFEFF\u7FFC\U0001F41F", big_endian)) == "\u7FFC\U0001F41F");
    }
    CHECK(decode_text("\xFF\xFE\0\0\x31\0\0\0"s) == "1");
    CHECK_THROWS_WITH_AS(decode_text("PK\x03\x04....", "a.xlsx"), Contains("save the sheet as CSV"), Error);
    CHECK_THROWS_WITH_AS(decode_text("one\ntwo \0 three"s, "f"), Contains("f, line 2: there is a zero byte"), Error);
}

TEST_CASE("text files: numbers") {
    for (const char* word : {"-0.015", "-.015", "-1.5e-2", "-1.5D-02", "\u22120.015", "-15.E\u22123"}) {
        CHECK(parse_number(word) == -0.015);
    }
    CHECK(parse_number("+2,5", ',') == 2.5);
    for (const char* word : {"", "+", ".", "+-1", "1,5", "1.5x", "1 2", "nan", "inf", "1e999", "0x10"}) {
        CHECK_FALSE(parse_number(word).has_value());
    }
    CHECK_FALSE(parse_number("1.500", ',').has_value());
    CHECK(detail::parse_integer("+12") == 12);
    CHECK_FALSE(detail::parse_integer("99999999999999999999").has_value());
}

TEST_CASE("text files: lines and rows know their numbers") {
    detail::TextLines lines("a\n\n  b c ", "f");
    while (lines.next()) continue;
    CHECK(lines.line() == "b c");
    CHECK_THROWS_WITH_AS(lines.fail("bad"), "f, line 3: bad", Error);

    detail::TableRows rows("\"a,\nb\", 12\" rod ,,\n1,,3", {','});
    REQUIRE(rows.next());
    CHECK(rows.cells() == std::vector<std::string_view>{"a,\nb", "12\" rod"});
    REQUIRE(rows.next());
    CHECK(rows.line() == 3);
    CHECK(rows.cells() == std::vector<std::string_view>{"1", "", "3"});
}

TEST_CASE("text files: the fuzzers' kept inputs, cut at every length") {
    const auto kept = std::filesystem::path(__FILE__).parent_path().parent_path() / "fuzz" / "regressions";
    const auto replay = [&](const char* target, bool (*holds)(std::string_view)) {
        for (const auto& file : std::filesystem::directory_iterator(kept / target)) {
            const std::string bytes = support::file_contents(file.path());
            for (std::size_t length = 0; length <= bytes.size(); ++length) {
                CHECK_MESSAGE(holds(bytes.substr(0, length)), file.path().string(), " cut at ", length);
            }
        }
    };
    replay("section", support::section_is_refused_or_sound);
    replay("motion", support::motion_is_refused_or_sound);
}

}  // namespace test_io_text_file
