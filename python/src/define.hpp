#pragma once

#include <nanobind/nanobind.h>

#include <array>
#include <optional>
#include <tuple>
#include <type_traits>
#include <utility>

#include "convert/records.hpp"

namespace finwake::python {

/// Whether a function lets other Python threads run. Only one that is quick, and starts no threads, may keep the GIL.
enum class Gil { released, kept };

template <class Result, class... Parameters, std::size_t... Index>
nb::object call_converted(Result (*function)(Parameters...), const nb::args& given, const char* const* names, Gil gil,
                          std::index_sequence<Index...> /*indices*/) {
    if (given.size() != sizeof...(Parameters)) throw nb::type_error("finwake._core: wrong number of arguments");
    std::tuple<std::decay_t<Parameters>...> arguments{read<std::decay_t<Parameters>>(given[Index], names[Index])...};
    const auto call = [&] {
        std::optional<WithoutGil> released;
        if (gil == Gil::released) released.emplace();
        return std::apply(function, arguments);
    };
    if constexpr (std::is_void_v<Result>) {
        call();
        return nb::none();
    } else {
        return write(call());
    }
}

/// Adds functions to `finwake._core`. Each converts its arguments, computes, and converts a copy of its result.
class Definer {
public:
    explicit Definer(nb::module_ module) : module_(std::move(module)) {}

    /// `names` are what errors call the arguments.
    template <class Result, class... Parameters>
    void operator()(const char* name, const std::array<const char*, sizeof...(Parameters)>& names,
                    Result (*function)(Parameters...), Gil gil = Gil::released) {
        module_.def(name, [=](const nb::args& given) {
            return call_converted(function, given, names.data(), gil, std::index_sequence_for<Parameters...>());
        });
    }

    /// A class without members, for a type that Python holds whole.
    template <class T>
    void opaque(const char* name) {
        nb::class_<T>(module_, name);  // NOLINT(bugprone-unused-raii): making it registers it
    }

    /// Lists what a struct's members are by default, for the package's signatures and its tests.
    template <class... Types>
    void defaults() {
        (module_.attr("defaults").attr("__setitem__")(Members<Types>::name, nb::cpp_function([] {
                                                          return members_of(Types{});
                                                      })),
         ...);
    }

private:
    nb::module_ module_;
};

void define_bodies(Definer& define);
void define_fields(Definer& define);
void define_flow(Definer& define);
void define_motions(Definer& define);
void define_output(Definer& define);
void define_runs(Definer& define);
void define_structures(Definer& define);
void define_studies(Definer& define);

}  // namespace finwake::python
