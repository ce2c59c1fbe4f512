#pragma once

#include <array>
#include <cstddef>
#include <mutex>
#include <string>
#include <string_view>

namespace finwake::detail {

/// The message of the process's latest `Error`. No result depends on it. It lets an MPI rank say why it is ending
/// after the program has caught the exception, also at exit, which is why the text has no destructor.
class LastError {
public:
    static constexpr std::size_t longest = 1000;

    static void note(std::string_view message) {
        const std::scoped_lock guard(mutex);
        size = message.copy(text.data(), text.size());
    }

    static void forget() { note({}); }

    [[nodiscard]] static std::string message() {
        const std::scoped_lock guard(mutex);
        return {text.data(), size};
    }

private:
    static inline std::mutex mutex;
    static inline std::array<char, longest> text{};
    static inline std::size_t size = 0;
};

}  // namespace finwake::detail
