// Runs one of the programs, in the current folder.
#include <cstdio>
#include <exception>
#include <string>

#include "support/harness.hpp"

int main(int argc, char** argv) {
    using released_1_0::programs;
    if (argc < 4 || !programs.contains(argv[1])) {
        std::fputs("arguments: PROGRAM STORED_FOLDER DRIFT [FIN]\n", stderr);
        return 2;
    }
    try {
        programs.at(argv[1])({argv[2], std::stod(argv[3]), argc > 4 ? argv[4] : ""});
    } catch (const std::exception& error) {
        released_1_0::expect(false, error.what());
    }
    return released_1_0::failures == 0 ? 0 : 1;
}
