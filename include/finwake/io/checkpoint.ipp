#pragma once

#include "finwake/io/checkpoint.hpp"
#include "finwake/io/checkpoint/checkpointer.hpp"
#include "finwake/io/files/atomic_file.hpp"
#include "finwake/io/files/path_text.hpp"
#include "finwake/io/text/text_file.hpp"

namespace finwake::detail {

// One function both writes and reads a state, so it is not const, although writing changes nothing.
FINWAKE_INLINE std::string checkpoint_bytes(const FlowSolverBase& flow) {
    return pack_checkpoint(Checkpointer(const_cast<FlowSolverBase&>(flow)).save());
}

FINWAKE_INLINE std::string checkpoint_bytes(const SchoolBase& school) {
    static_cast<void>(school.solver());  // refuses a school before its start
    return pack_checkpoint(Checkpointer(const_cast<SchoolBase&>(school)).save());
}

/// A rehearsal on a copy meets every error. The run itself is then restored in place, so references into it hold.
template <class Run>
void restore_after_rehearsal(Run& run, std::string_view bytes, Resume resume) {
    const CheckpointSections sections = unpack_checkpoint(bytes);
    {
        Run copy = run;
        Checkpointer(copy).restore(sections, resume);
    }
    Checkpointer(run).restore(sections, resume);
}

FINWAKE_INLINE void restore_checkpoint(FlowSolverBase& flow, std::string_view bytes, Resume resume) {
    restore_after_rehearsal(flow, bytes, resume);
}

FINWAKE_INLINE void restore_checkpoint(SchoolBase& school, std::string_view bytes, Resume resume) {
    restore_after_rehearsal(school, bytes, resume);
}

FINWAKE_INLINE std::string read_checkpoint_file(const std::filesystem::path& path) {
    return read_bytes(path, checkpoint_size_limit);
}

FINWAKE_INLINE void write_checkpoint_file(const std::filesystem::path& path, const std::string& bytes) {
    write_atomically(path, bytes);
}

FINWAKE_INLINE void blame_checkpoint_file(const std::filesystem::path& path, const Error& error) {
    fail(text_of(path), ": ", error.what());
}

}  // namespace finwake::detail
