#pragma once

#include <filesystem>
#include <string>
#include <string_view>
#include <type_traits>

#include "finwake/io/checkpoint/resume.hpp"
#include "finwake/io/run.hpp"
#include "finwake/version.hpp"

namespace finwake {
namespace detail {

std::string checkpoint_bytes(const FlowSolverBase& flow);
std::string checkpoint_bytes(const SchoolBase& school);
/// These leave the run as it was if they throw.
void restore_checkpoint(FlowSolverBase& flow, std::string_view bytes, Resume resume = Resume::same_case);
void restore_checkpoint(SchoolBase& school, std::string_view bytes, Resume resume = Resume::same_case);

template <class B, class K, class C, class M>
std::string checkpoint_bytes(const Simulation<B, K, C, M>& simulation) {
    return checkpoint_bytes(simulation.school());
}

template <class B, class K, class C, class M>
void restore_checkpoint(Simulation<B, K, C, M>& simulation, std::string_view bytes, Resume resume = Resume::same_case) {
    restore_checkpoint(const_cast<School<M>&>(simulation.school()), bytes, resume);
}

std::string read_checkpoint_file(const std::filesystem::path& path);
void write_checkpoint_file(const std::filesystem::path& path, const std::string& bytes);
[[noreturn]] void blame_checkpoint_file(const std::filesystem::path& path, const Error& error);

}  // namespace detail

/// Saves the last good step of a `Simulation`, a `School` that has started, or a `FlowSolver`. Whatever happens on the
/// way, the file holds either the old checkpoint or the new one. Missing folders are made.
template <class Run>
void save_checkpoint(const Run& run, const std::filesystem::path& path) {
    detail::write_checkpoint_file(path, detail::checkpoint_bytes(run));
}

/// Puts a run, made as the saved one was, at the saved step. Its starting position and speed no longer matter. Throws
/// `Error` if the file is unsound or of another case, and then leaves the run as it was.
template <class Run>
void load_checkpoint(Run& run, const std::filesystem::path& path, Resume resume = Resume::same_case) {
    static_assert(!std::is_const_v<Run>, "finwake: a checkpoint cannot be loaded into a const run");
    const std::string bytes = detail::read_checkpoint_file(path);
    try {
        detail::restore_checkpoint(run, bytes, resume);
    } catch (const Error& error) {
        detail::blame_checkpoint_file(path, error);
    }
}

}  // namespace finwake

#ifndef FINWAKE_COMPILED
#include "finwake/io/checkpoint.ipp"
#endif
