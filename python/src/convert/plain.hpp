#pragma once

#include <nanobind/nanobind.h>
#include <nanobind/stl/filesystem.h>

#include <array>
#include <cmath>
#include <concepts>
#include <filesystem>
#include <limits>
#include <map>
#include <optional>
#include <string>
#include <vector>

#include "convert/interpreter.hpp"

// Numbers, texts and containers. Every value is copied, so Python never holds a view of the library's memory.
namespace finwake::python {

/// Has `static T read(nb::handle, const std::string& name)` and `static nb::object write(const T&)`, or one of them.
/// The name is what an error calls the value.
template <class T>
struct Convert;

template <class T>
T read(nb::handle value, const std::string& name) {
    return Convert<T>::read(value, name);
}

template <class T>
nb::object write(const T& value) {
    return Convert<T>::write(value);
}

[[noreturn]] inline void refuse_type(nb::handle value, const std::string& name, std::string_view wanted) {
    PyErr_Clear();
    const std::string found = value.is_none() ? "None" : join("of type ", Py_TYPE(value.ptr())->tp_name);
    throw nb::type_error(join(name, " is ", found, "; it must be ", wanted).c_str());
}

/// For a call of Python's that has failed. Only a TypeError is the value's fault.
[[noreturn]] inline void refuse_or_pass_on(nb::handle value, const std::string& name, std::string_view wanted) {
    if (PyErr_ExceptionMatches(PyExc_TypeError) == 0) throw nb::python_error();
    refuse_type(value, name, wanted);
}

template <>
struct Convert<double> {
    static double read(nb::handle value, const std::string& name) {
        const double number = PyFloat_AsDouble(value.ptr());
        if (number == -1 && PyErr_Occurred() != nullptr) refuse_or_pass_on(value, name, "a number");
        return number;
    }
    static nb::object write(double value) { return nb::float_(value); }
};

template <>
struct Convert<bool> {
    static bool read(nb::handle value, const std::string& name) {
        const double number = PyFloat_AsDouble(value.ptr());
        if (number == -1 && PyErr_Occurred() != nullptr) refuse_or_pass_on(value, name, "True or False");
        if (number != 0 && number != 1) fail(name, " is ", number, "; it must be True or False");
        return number == 1;
    }
    static nb::object write(bool value) { return nb::bool_(value); }
};

/// A whole number may come as a float, as it does from a table.
template <std::integral Integer>
struct Convert<Integer> {
    static Integer read(nb::handle value, const std::string& name) {
        using Limits = std::numeric_limits<Integer>;
        if (Integer exact = 0; nb::try_cast(value, exact, false)) return exact;
        const auto number = python::read<double>(value, name);
        const double beyond = std::ldexp(1.0, Limits::digits);
        if (number != std::round(number)) fail(name, " is ", number, "; it must be a whole number");
        if (!Limits::is_signed && number < 0) fail(name, " is ", number, "; it must not be negative");
        if (!(std::abs(number) < beyond)) fail(name, " is ", number, "; that is too large");
        return static_cast<Integer>(number);
    }
    static nb::object write(Integer value) { return nb::int_(value); }
};

template <>
struct Convert<std::string> {
    static std::string read(nb::handle value, const std::string& name) {
        if (!nb::isinstance<nb::str>(value)) refuse_type(value, name, "a text");
        Py_ssize_t size = 0;
        const char* text = PyUnicode_AsUTF8AndSize(value.ptr(), &size);
        if (text == nullptr) throw nb::python_error();
        return {text, static_cast<std::size_t>(size)};
    }

    /// A message may quote a file that is not UTF-8.
    static nb::object write(const std::string& text) {
        PyObject* decoded = PyUnicode_DecodeUTF8(text.data(), std::ssize(text), "replace");
        if (decoded == nullptr) throw nb::python_error();
        return nb::steal(decoded);
    }
};

/// Python's `bytes`.
struct Bytes {
    std::string content;
};

template <>
struct Convert<Bytes> {
    static Bytes read(nb::handle value, const std::string& name) {
        if (!nb::isinstance<nb::bytes>(value)) refuse_type(value, name, "bytes");
        const auto bytes = nb::borrow<nb::bytes>(value);
        return {{bytes.c_str(), bytes.size()}};
    }
    static nb::object write(const Bytes& bytes) { return nb::bytes(bytes.content.data(), bytes.content.size()); }
};

template <>
struct Convert<std::filesystem::path> {
    static std::filesystem::path read(nb::handle value, const std::string& name) {
        if (std::filesystem::path path; nb::try_cast(value, path)) return path;
        refuse_type(value, name, "a valid path");
    }
};

template <class T>
struct Convert<std::optional<T>> {
    static std::optional<T> read(nb::handle value, const std::string& name) {
        return value.is_none() ? std::nullopt : std::optional(python::read<T>(value, name));
    }
    static nb::object write(const std::optional<T>& value) { return value ? python::write(*value) : nb::none(); }
};

/// The items as they are now, whatever their conversion then does to the container.
inline nb::tuple items_of(nb::handle value, const std::string& name) {
    if (nb::isinstance<nb::str>(value) || nb::isinstance<nb::bytes>(value)) refuse_type(value, name, "a list");
    PyObject* items = PySequence_Tuple(value.ptr());
    if (items == nullptr) refuse_or_pass_on(value, name, "a list");
    return nb::steal<nb::tuple>(items);
}

template <class T>
struct Convert<std::vector<T>> {
    static std::vector<T> read(nb::handle value, const std::string& name) {
        std::vector<T> values;
        for (const nb::handle item : items_of(value, name))
            values.push_back(python::read<T>(item, join(name, "[", values.size(), "]")));
        return values;
    }

    static nb::object write(const std::vector<T>& values) {
        nb::list list;
        for (const T& value : values) list.append(python::write(value));
        return list;
    }
};

template <class T, std::size_t Size>
struct Convert<std::array<T, Size>> {
    static std::array<T, Size> read(nb::handle value, const std::string& name) {
        std::vector<T> listed = python::read<std::vector<T>>(value, name);
        if (listed.size() != Size) fail(name, " has ", listed.size(), " values; it needs ", Size);
        std::array<T, Size> values{};
        std::ranges::move(listed, values.begin());
        return values;
    }

    static nb::object write(const std::array<T, Size>& values) {
        nb::list list;
        for (const T& value : values) list.append(python::write(value));
        return nb::tuple(list);
    }
};

template <class T, class Order>
struct Convert<std::map<std::string, T, Order>> {
    static std::map<std::string, T, Order> read(nb::handle value, const std::string& name) {
        if (!nb::isinstance<nb::dict>(value)) refuse_type(value, name, "a dict");
        std::map<std::string, T, Order> values;
        for (const nb::handle item : nb::borrow<nb::dict>(value).items()) {
            const auto key = python::read<std::string>(item[0], "a key of " + name);
            values.emplace(key, python::read<T>(item[1], join(key, " of ", name)));
        }
        return values;
    }

    static nb::object write(const std::map<std::string, T, Order>& values) {
        const nb::dict dict;
        for (const auto& [key, value] : values) dict[python::write(key)] = python::write(value);
        return dict;
    }
};

}  // namespace finwake::python
