#pragma once

#include <variant>

#include "run.hpp"

namespace finwake::python {

template <>
inline constexpr const char* native_name<Holder<FlowSolver<>>> = "flow solver";

/// An argument that is a run or a `FlowSolver`.
template <Use Purpose>
struct RunOrFlow {
    std::variant<Borrowed<Run, Purpose>, Borrowed<FlowSolver<>, Purpose>> either;

    const FlowSolverBase* operator->() const {
        return either.index() == 0 ? &std::get<0>(either)->solver() : &*std::get<1>(either);
    }

    /// Returns `work(object)`, which is given a `SchoolBase` or a `FlowSolverBase`.
    template <class Work>
    auto with(const Work& work) const {
        if (either.index() == 0) return work(static_cast<SchoolBase&>(*std::get<0>(either)));
        return work(static_cast<FlowSolverBase&>(*std::get<1>(either)));
    }
};

template <Use Purpose>
struct Convert<RunOrFlow<Purpose>> {
    static RunOrFlow<Purpose> read(nb::handle value, const std::string& name) {
        if (nb::isinstance<Holder<FlowSolver<>>>(native_of(value)))
            return {python::read<Borrowed<FlowSolver<>, Purpose>>(value, name)};
        return {python::read<Borrowed<Run, Purpose>>(value, name)};
    }
};

}  // namespace finwake::python
