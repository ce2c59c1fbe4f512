// The reader of doubles for libc++, against the `std::from_chars` that it stands in for.
#include <doctest/doctest.h>

#include <array>
#include <bit>
#include <charconv>
#include <cmath>
#include <cstdint>
#include <cstdio>
#include <random>
#include <string>
#include <vector>

#include "finwake/io/text/text_numbers.hpp"

#ifdef __cpp_lib_to_chars
namespace test_io_decimal_number {

void check_same(const std::string& word) {
    const auto own = finwake::detail::parse_decimal(word);
    const auto standard = finwake::detail::from_all_chars<double>(word);
    const auto is_same = [](double a, double b) {
        return std::isnan(a) ? std::isnan(b) : a == b && std::signbit(a) == std::signbit(b);
    };
    if (own && standard ? !is_same(*own, *standard) : own || standard) FAIL_CHECK("they differ on " << word);
}

TEST_CASE("every short run of a number's parts is read or refused as by from_chars") {
    std::vector<std::string> words{""};
    for (int length = 0; length < 4; ++length) {
        std::vector<std::string> longer;
        for (const std::string& start : words) {
            for (const char* part :
                 {"0", "17", ".", "-", "+", "e", "E-", "1e3", " ", ",", "0x", "inF", "Inity", "NaN", "(", "_a)", ")"})
                check_same(longer.emplace_back(start + part));
        }
        words = std::move(longer);
    }
}

TEST_CASE("the ends of the range are those of from_chars") {
    const std::string zeros(2000, '0');
    for (const std::string& word : std::vector<std::string>{
             "", "1.7976931348623158e308", "1.7976931348623159e308", "2.2250738585072011e-308",
             "2.4703282292062327e-324", "2.4703282292062328e-324", "-1e-400", "0e99999999999999999999",
             "1e99999999999999999999", "1e-99999999999999999999", "1e" + zeros + "5", "0." + zeros + "1e2001",
             "1" + zeros + "e-2000", std::string("1\0", 2)})
        check_same(word);
}

TEST_CASE("numbers at and beside a tie are rounded as by from_chars") {
    std::mt19937_64 bits;
    for (int i = 0; i < 1000; ++i) {
        const auto low = std::bit_cast<double>(static_cast<std::uint64_t>(bits()));
        const long double tie = (static_cast<long double>(low) + std::nextafter(low, 0.0)) / 2;
        for (const int digits : {3, 16, 19, 40, 800}) {
            std::array<char, 900> text{};
            std::snprintf(text.data(), text.size(), "%.*Le", digits, tie);
            check_same(text.data());
        }
    }
}

}  // namespace test_io_decimal_number
#endif
