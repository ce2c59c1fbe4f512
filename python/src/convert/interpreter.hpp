#pragma once

#include <nanobind/nanobind.h>

#include <atomic>
#include <chrono>
#include <memory>
#include <string>
#include <thread>
#include <utility>

#include <finwake/core/error.hpp>

// Leaving the interpreter for a computation, and calling back into it from any thread.
namespace finwake::python {

namespace nb = nanobind;
using detail::fail;
using detail::join;

/// A KeyboardInterrupt or a SystemExit on its way through the library, which lets some `std::exception`s of a functor
/// pass as its answer.
struct Interrupt {
    nb::python_error error;
};

/// Python ends a daemon thread that wants the GIL at exit, and that aborts the process if C++ is on its stack. So such
/// threads are sent out of the library first. All members but `is_closed` need the GIL.
class ExitGate {
public:
    static void enter() {
        if (is_closed()) turn_back();
        ++inside;
    }

    static void leave() { inside -= inside > 0 ? 1 : 0; }
    static void forget_other_threads() { inside = 0; }
    static bool is_closed() { return closer != std::thread::id() && closer != std::this_thread::get_id(); }

    [[noreturn]] static void turn_back() {
        PyErr_SetNone(PyExc_SystemExit);
        throw Interrupt{nb::python_error()};
    }

    /// The wait is bounded, since a callback may block for good.
    static void close() {
        constexpr std::chrono::seconds patience(10);
        closer = std::this_thread::get_id();
        for (const auto end = std::chrono::steady_clock::now() + patience;
             inside > 0 && std::chrono::steady_clock::now() < end;) {
            const nb::gil_scoped_release released;
            std::this_thread::sleep_for(std::chrono::milliseconds(5));
        }
    }

private:
    static inline std::atomic<std::thread::id> closer{};
    static inline int inside = 0;
};

/// Lets other Python threads run while it lives.
class WithoutGil {
public:
    WithoutGil() : state_((ExitGate::enter(), PyEval_SaveThread())) {}
    WithoutGil(const WithoutGil&) = delete;
    WithoutGil& operator=(const WithoutGil&) = delete;

    ~WithoutGil() {
        PyEval_RestoreThread(state_);
        ExitGate::leave();
    }

private:
    PyThreadState* state_;
};

/// Returns `work()`, which may use Python.
template <class Work>
auto with_gil(const Work& work) {
    const nb::gil_scoped_acquire held;
    if (!held.is_valid()) fail("Python is shutting down");
    if (ExitGate::is_closed()) ExitGate::turn_back();
    try {
        return work();
    } catch (nb::python_error& error) {
        if (error.matches(PyExc_Exception)) throw;
        throw Interrupt{std::move(error)};
    }
}

/// A user's object, which may be copied and dropped without the GIL. The reference is weak where the type allows,
/// since Python could not collect a cycle through C++. The package's wrappers keep the object alive.
class Referent {
public:
    explicit Referent(nb::handle object) : is_weak_(PyType_SUPPORTS_WEAKREFS(Py_TYPE(object.ptr())) != 0) {
        const auto drop = [](PyObject* reference) {
            if (const nb::gil_scoped_acquire held; held.is_valid()) Py_DECREF(reference);
        };
        reference_.reset((is_weak_ ? nb::weakref(object).release() : object.inc_ref()).ptr(), drop);
        ++made_;
    }

    /// Needs the GIL.
    [[nodiscard]] nb::object get() const {
        nb::object object = is_weak_ ? nb::handle(reference_.get())() : nb::borrow(reference_.get());
        if (object.is_none()) fail("a function that was given to finwake no longer exists; keep a reference to it");
        return object;
    }

    /// How many this thread has made. It tells whether what was just converted calls Python.
    static std::size_t made() { return made_; }

private:
    static inline thread_local std::size_t made_ = 0;  // NOLINT(readability-identifier-naming): private, though static

    bool is_weak_;
    std::shared_ptr<PyObject> reference_;
};

/// A public name of the package, such as "Strip.Station".
inline nb::object package_name(std::string_view dotted) {
    const std::size_t dot = dotted.rfind('.');
    const nb::object owner = dot == dotted.npos ? nb::module_::import_("finwake") : package_name(dotted.substr(0, dot));
    return owner.attr(std::string(dotted.substr(dot + 1)).c_str());
}

}  // namespace finwake::python
