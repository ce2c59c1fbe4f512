// platform FOLDER SAMPLE: what can differ between platforms, in one program that is quick to compile and to emulate.
// FOLDER is made, and must not be there yet. SAMPLE is tests/fuzz/seeds/checkpoint/sample_2.finwake.
#include <cstdio>
#include <exception>
#include <functional>

#include "finwake/study.hpp"
#include "platform/files.hpp"
#include "platform/kernels.hpp"
#include "platform/numbers.hpp"
#include "platform/swimming.hpp"
#include "platform/windows_header.hpp"

int main(int argc, char** argv) {
    using namespace platform;
    if (argc != 3 || !fs::create_directories(argv[1])) {
        std::fputs("usage: platform NEW_FOLDER SAMPLE_CHECKPOINT\n", stderr);
        return 2;
    }
    const fs::path folder = fs::path(argv[1]) / u8"\u03C0 \u9B5A";  // in no single code page
    fs::create_directory(folder);
    int failures = 0;
    const auto run = [&](const char* name, const std::function<void()>& checks) {
        std::printf("%s\n", name);
        std::fflush(stdout);
        try {
            checks();
        } catch (const std::exception& error) {
            std::fprintf(stderr, "error: %s: %s\n", name, error.what());
            ++failures;
        }
    };
    run("numbers", check_numbers);
    run("memory", [] {
        const double bytes = fw::detail::machine_memory();
        check(bytes > 1e8 && std::fmod(bytes, 4096) == 0 && bytes != fw::detail::guessed_memory,
              "the memory is measured");
    });
    run("kernels", check_kernels);
    run("thrust", check_thrust);
    run("tables", [&] { check_tables(folder); });
    run("rival writers", [&] { check_rival_writers(folder); });
    run("readers", [&] { check_readers(folder); });
    run("sweep", [&] { check_sweep(folder); });
    run("resumed swim", [&] { check_resumed_swim(folder); });
    run("foreign checkpoint", [&] { check_foreign_checkpoint(argv[2]); });
    run("standard output", [&] { check_standard_output(fs::path(argv[1]) / "output"); });
    return failures == 0 ? 0 : 1;
}
