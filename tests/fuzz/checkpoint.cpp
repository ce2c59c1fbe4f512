#include <cstddef>
#include <cstdint>
#include <cstdlib>
#include <string>

#include "finwake/io/checkpoint/format.hpp"
#include "support/checkpoint_sample.hpp"

// Any bytes must be loaded, or refused with the run left as it was.
extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
    namespace detail = finwake::detail;
    static const auto start = support::checkpoint_sample_case();
    static const std::string untouched = detail::checkpoint_bytes(start);
    const std::string raw(data, data + size);
    // A new size and checksum let changed bytes reach the sections' readers.
    const std::size_t frame = detail::checkpoint_header_size + 8;
    const std::string sealed = detail::sealed_checkpoint(size < frame ? raw : raw.substr(frame - 8, size - frame));
    for (const std::string& bytes : {raw, sealed}) {
        auto run = start;
        try {
            detail::restore_checkpoint(run, bytes);
        } catch (const finwake::Error&) {
            if (run.time() != 0 || (bytes == sealed && detail::checkpoint_bytes(run) != untouched)) std::abort();
            continue;
        }
        static_cast<void>(run.solver().field());
    }
    return 0;
}
