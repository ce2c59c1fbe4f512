#pragma once

#include <span>
#include <string>

#include "finwake/io/checkpoint/case.hpp"
#include "finwake/io/checkpoint/resume.hpp"
#include "finwake/simulation/school.hpp"
#include "finwake/simulation/school_state.hpp"
#include "finwake/version.hpp"

namespace finwake::detail {

inline std::string release_name() {
    return join(FINWAKE_VERSION_MAJOR, ".", FINWAKE_VERSION_MINOR, ".", FINWAKE_VERSION_PATCH, ", format ",
                checkpoint_version);
}

/// Saves and restores a `School` or a `FlowSolver`.
class Checkpointer {
public:
    explicit Checkpointer(FlowSolverBase& solver) : flow_(solver) {}
    explicit Checkpointer(SchoolBase& school) : flow_(started_flow(school)), school_(&school) {}

    /// Changes nothing of a run that has started.
    CheckpointSections save() {
        Traits inputs = meshes();
        describe_inputs(inputs);
        describe_functors(flow_.settings(), state(), swimmers(), inputs);
        Traits probes;
        probe_method(flow_.trials().method(), probes);
        probe_couplings(flow_.settings(), state(), swimmers(), probes);
        Archive stored;
        archive(stored);
        Archive caches;
        flow_.archive_caches(caches);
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

        const Traits own_meshes = meshes();
        if (section(sections, "release").starts_with("1.0.")) {
            Traits own = own_meshes;
            describe_masses(swimmers(), own);
            flow_.trials().expect(allow_other_panels(own, inputs));
        }
        require_same_case(inputs, own_meshes, input_tolerance);
        compare(inputs, input_tolerance, [&](Traits& own) { describe_inputs(own); });
        compare(probes, probe_tolerance, [&](Traits& own) { probe_method(flow_.trials().method(), own); });
        read(sections, "state", [&](Archive& stored) { archive(stored); });
        if (resume != Resume::same_case && school_) take_stored_masses(inputs, school_->state_->swimmers.all());
        compare(inputs, input_tolerance,
                [&](Traits& own) { describe_functors(flow_.settings(), state(), swimmers(), own); });
        compare(probes, probe_tolerance,
                [&](Traits& own) { probe_couplings(flow_.settings(), state(), swimmers(), own); });
        if (same_release && resume == Resume::same_case)
            read(sections, "caches", [&](Archive& stored) { flow_.archive_caches(stored); });
    }

private:
    static constexpr double probe_tolerance = 1e-7;

    static FlowSolverBase& started_flow(SchoolBase& school) {
        school.start();
        return **school.state_->flow;
    }

    const FlowState& state() { return flow_.trials().committed(); }
    std::span<const Swimmer> swimmers() { return school_ ? school_->state_->swimmers.all() : std::span<Swimmer>(); }
    void archive(Archive& stored) { school_ ? school_->archive(stored) : flow_.archive(stored); }

    Traits meshes() {
        Traits traits;
        describe_meshes(state(), swimmers(), traits);
        return traits;
    }

    void describe_inputs(Traits& traits) {
        describe_settings(flow_.settings(), flow_.trials().method().scheme, traits);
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

    FlowSolverBase& flow_;
    SchoolBase* school_ = nullptr;
};

}  // namespace finwake::detail
