#pragma once

#include "finwake/io/checkpoint/case.hpp"
#include "finwake/io/files/atomic_file.hpp"
#include "finwake/io/run.hpp"
#include "finwake/io/text/text_file.hpp"
#include "finwake/version.hpp"

namespace finwake {

/// Which runs may take up a checkpoint.
enum class Resume {
    same_case,  ///< Only one with the same mesh, settings, method, kinematics, mass and coupling.
    same_mesh   ///< Any with the same bodies, to go on with another motion, load or time step.
};

namespace detail {

inline std::string release_name() {
    return join(FINWAKE_VERSION_MAJOR, ".", FINWAKE_VERSION_MINOR, ".", FINWAKE_VERSION_PATCH, ", format ",
                checkpoint_version);
}

/// Saves and restores a `School` or a `FlowSolver`.
template <class Run>
class Checkpointer {
public:
    explicit Checkpointer(Run& run) : run_(run) {}

    /// Changes nothing of a run that has started.
    CheckpointSections save() {
        Traits inputs = meshes();
        describe_inputs(inputs);
        describe_functors(flow().settings(), state(), swimmers(), inputs);
        Traits probes;
        probe_method(Access::method(flow()), probes);
        probe_couplings(flow().settings(), state(), swimmers(), probes);
        Archive stored;
        run_.archive(stored);
        Archive caches;
        flow().archive_caches(caches);
        return {{"release", release_name()},
                {"case", to_bytes(inputs)},
                {"state", stored.bytes()},
                {"probes", to_bytes(probes)},
                {"caches", caches.bytes()}};
    }

    /// If it throws, the run must not be used again.
    void restore(const CheckpointSections& sections, Resume resume) {
        // What the library's own components do, and what the solver keeps, may change with every release.
        const bool same_release = section(sections, "release") == release_name();
        Traits inputs;
        Traits probes;
        read(sections, "case", [&](Archive& stored) { stored(inputs); });
        if (same_release) read(sections, "probes", [&](Archive& stored) { stored(probes); });
        const auto compare = [&](const Traits& stored, double tolerance, const auto& describe) {
            if (resume != Resume::same_case) return;
            Traits own;
            describe(own);
            require_same_case(stored, own, tolerance);
        };

        require_same_case(inputs, meshes(), input_tolerance);
        compare(inputs, input_tolerance, [&](Traits& own) { describe_inputs(own); });
        compare(probes, probe_tolerance, [&](Traits& own) { probe_method(Access::method(flow()), own); });
        read(sections, "state", [&](Archive& stored) { run_.archive(stored); });
        compare(inputs, input_tolerance,
                [&](Traits& own) { describe_functors(flow().settings(), state(), swimmers(), own); });
        compare(probes, probe_tolerance,
                [&](Traits& own) { probe_couplings(flow().settings(), state(), swimmers(), own); });
        if (same_release && resume == Resume::same_case)
            read(sections, "caches", [&](Archive& stored) { flow().archive_caches(stored); });
    }

private:
    using Access = CheckpointAccess;
    static constexpr double input_tolerance = 1e-10;
    static constexpr double probe_tolerance = 1e-7;

    auto& flow() { return Access::flow(run_); }
    const FlowState& state() { return Access::state(flow()); }
    std::span<const Swimmer> swimmers() { return Access::swimmers(run_); }

    Traits meshes() {
        Traits traits;
        describe_meshes(state(), swimmers(), traits);
        return traits;
    }

    void describe_inputs(Traits& traits) {
        describe_settings(flow().settings(), Access::method(flow()).scheme, traits);
        describe_masses(swimmers(), traits);
    }

    static const std::string& section(const CheckpointSections& sections, const std::string& name) {
        const auto found = sections.find(name);
        if (found == sections.end()) fail("the checkpoint is damaged: it has no section \"", name, "\"");
        return found->second;
    }

    template <class Read>
    static void read(const CheckpointSections& sections, const std::string& name, const Read& use) {
        Archive stored(section(sections, name));
        try {
            use(stored);
            if (stored.unread() > 0) fail(stored.unread(), " bytes are left over");
        } catch (const Error& error) {
            fail("the checkpoint's section \"", name, "\" does not fit this run: ", error.what());
        }
    }

    Run& run_;
};

// One function both writes and reads a state, so it is not const, although writing changes nothing.
template <class M>
FlowSolver<M>& archived_part(const FlowSolver<M>& flow) {
    return const_cast<FlowSolver<M>&>(flow);
}

template <class Run>
auto& archived_part(const Run& run) {
    using Part = std::remove_cvref_t<decltype(school_of(run))>;
    return const_cast<Part&>(school_of(run));
}

template <class Run>
std::string checkpoint_bytes(const Run& run) {
    if constexpr (requires { run.solver(); }) static_cast<void>(run.solver());  // refuses a school before its start
    return pack_checkpoint(Checkpointer(archived_part(run)).save());
}

template <class Run>
void restore_checkpoint(Run& run, std::string_view bytes, Resume resume = Resume::same_case) {
    const CheckpointSections sections = unpack_checkpoint(bytes);
    {
        // A rehearsal on a copy meets every error. Assigning the copy would need components that can be assigned.
        auto copy = archived_part(run);
        Checkpointer(copy).restore(sections, resume);
    }
    Checkpointer(archived_part(run)).restore(sections, resume);
}

}  // namespace detail

/// Saves the last good step of a `Simulation`, a `School` that has started, or a `FlowSolver`. Whatever happens on the
/// way, the file holds either the old checkpoint or the new one. Missing folders are made.
template <class Run>
void save_checkpoint(const Run& run, const std::filesystem::path& path) {
    detail::write_atomically(path, detail::checkpoint_bytes(run));
}

/// Puts a run, made as the saved one was, at the saved step. Its starting position and speed no longer matter. Throws
/// `Error` if the file is unsound or of another case, and then leaves the run as it was.
template <class Run>
void load_checkpoint(Run& run, const std::filesystem::path& path, Resume resume = Resume::same_case) {
    static_assert(!std::is_const_v<Run>, "finwake: a checkpoint cannot be loaded into a const run");
    const std::string bytes = detail::read_bytes(path, detail::checkpoint_size_limit);
    try {
        detail::restore_checkpoint(run, bytes, resume);
    } catch (const Error& error) {
        detail::fail(path.string(), ": ", error.what());
    }
}

}  // namespace finwake
