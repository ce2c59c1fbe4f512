// expect: CaseResults operator()
#include <finwake/study/sweep.hpp>

int main() {
    finwake::sweep(finwake::case_grid({{"x", {1, 2}}}), [](const finwake::Case& one) { return one.number("x"); });
}
