// finwake._core: the library as plain functions on Python's values. The package gives them their public form.
#include <finwake/core/parallel.hpp>
#include <finwake/kernels/chosen_loops.hpp>
#include <finwake/study.hpp>
#include <finwake/study/sweep_workers.hpp>

#include "define.hpp"

namespace finwake::python {
namespace {

void raise_as(const char* type, const Error& error) {
    PyErr_SetObject(package_name(type).ptr(), write(std::string(error.what())).ptr());
}

void translate(const std::exception_ptr& thrown, void* /*payload*/) {
    try {
        std::rethrow_exception(thrown);
    } catch (Interrupt& interrupt) {
        interrupt.error.restore();
    } catch (const NoCruise& error) {
        raise_as("NoCruise", error);
    } catch (const Error& error) {
        raise_as("Error", error);
    }
}

/// Sets how many threads the calling thread's steps use, and returns the number before.
int set_threads([[maybe_unused]] int count) {
    detail::require_at_least("the number of threads", count, 1);
    const auto before = static_cast<int>(detail::thread_count());
#ifdef _OPENMP
    omp_set_num_threads(count);
#endif
    return before;
}

/// A forked process would wait for ever for the threads that GCC's OpenMP keeps. LLVM's minds forks by itself.
void end_idle_threads() {
#if defined(_OPENMP) && defined(__GNUC__) && !defined(KMP_VERSION_MAJOR)
    omp_pause_resource_all(omp_pause_hard);
#endif
}

std::string vectors() { return detail::wider_loops() ? detail::wider_loops()->name : "own"; }

void define_process(Definer& define) {
    define("set_threads", {"threads"}, &set_threads, Gil::kept);
    define("core_count", {}, &detail::core_count, Gil::kept);
    define("vectors", {}, &vectors, Gil::kept);
    define("before_fork", {}, &end_idle_threads, Gil::kept);
    define("after_fork", {}, &ExitGate::forget_other_threads, Gil::kept);
    define("before_exit", {}, &ExitGate::close, Gil::kept);
}

}  // namespace
}  // namespace finwake::python

NB_MODULE(_core, core) {  // NOLINT(performance-unnecessary-value-param): the macro declares it
    using namespace finwake::python;
    // What a daemon thread still holds at exit is no leak.
    nb::set_leak_warnings(false);
    nb::register_exception_translator(translate);
    core.attr("version") = write(join(FINWAKE_VERSION_MAJOR, ".", FINWAKE_VERSION_MINOR, ".", FINWAKE_VERSION_PATCH));
    core.attr("no_index") = finwake::no_index;
    core.attr("defaults") = nb::dict();
    Definer define(core);
    for (const auto part : {define_process, define_bodies, define_motions, define_structures, define_runs, define_flow,
                            define_fields, define_output, define_studies})
        part(define);
}
