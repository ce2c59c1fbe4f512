#pragma once

#include <nanobind/nanobind.h>

#include <functional>
#include <string>

#include <finwake/core/profile.hpp>

#include "convert/arrays.hpp"
#include "convert/natives.hpp"

// Python's callables, as the library's functions.
namespace finwake::python {

/// A clamp that the library made, and that needs no Python.
struct MadeClamp {
    std::function<bool(const Vec3&)> clamped;
};

template <>
inline constexpr const char* native_name<MadeClamp> = "clamp";

template <class Result, class... Arguments>
struct Convert<std::function<Result(Arguments...)>> {
    using Function = std::function<Result(Arguments...)>;

    static Function read(nb::handle value, const std::string& name) {
        if (value.is_none()) return {};
        if constexpr (std::same_as<Function, decltype(MadeClamp::clamped)>) {
            if (nb::isinstance<MadeClamp>(native_of(value))) return python::read<MadeClamp>(value, name).clamped;
        }
        if (PyCallable_Check(value.ptr()) == 0) refuse_type(value, name, "a function");
        return [callable = Referent(value), answer = "the result of " + name](Arguments... arguments) {
            return with_gil([&] {
                const nb::object result = callable.get()(python::write(arguments)...);
                if constexpr (!std::is_void_v<Result>) return python::read<Result>(result, answer);
            });
        };
    }

    /// Only defaults are written, which have no function.
    static nb::object write(const Function& /*function*/) { return nb::none(); }
};

/// A property that is unset, a number, or a function of a place.
template <class Property, class Place>
Property read_property(nb::handle value, const std::string& name) {
    if (value.is_none()) return {};
    if (PyCallable_Check(value.ptr()) != 0) return read<std::function<double(Place)>>(value, name);
    if (PyNumber_Check(value.ptr()) == 0 || PySequence_Size(value.ptr()) >= 0)
        refuse_type(value, name,
                    std::same_as<Property, Profile> ? "a number, a function or a Profile" : "a number or a function");
    PyErr_Clear();  // A number has no size.
    return read<double>(value, name);
}

template <>
struct Convert<Profile> {
    static Profile read(nb::handle value, const std::string& name) {
        const nb::object native = native_of(value);
        return nb::isinstance<Profile>(native) ? nb::cast<Profile>(native)
                                               : read_property<Profile, double>(value, name);
    }
    static nb::object write(const Profile& profile) {
        return profile ? nb::cast(profile, nb::rv_policy::copy) : nb::none();
    }
};

}  // namespace finwake::python
