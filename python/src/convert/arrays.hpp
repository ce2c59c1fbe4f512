#pragma once

#include <nanobind/nanobind.h>
#include <nanobind/ndarray.h>

#include <algorithm>
#include <cstdint>
#include <memory>
#include <span>
#include <string>
#include <vector>

#include <finwake/core/vector.hpp>

#include "convert/plain.hpp"

// Eigen's small types, and lists of them, as NumPy arrays.
namespace finwake::python {

using Shape = std::vector<std::size_t>;
inline constexpr std::size_t any_count = no_index;

template <class Number>
inline constexpr const char* numpy_type = nullptr;
template <>
inline constexpr const char* numpy_type<double> = "float64";
template <>
inline constexpr const char* numpy_type<std::int64_t> = "int64";
template <>
inline constexpr const char* numpy_type<std::uint8_t> = "uint8";
template <>
inline constexpr const char* numpy_type<bool> = "bool";

/// An array of zeros, made by NumPy itself: for a small one, that is faster than lending it memory. The GIL guards the
/// pointers, which are never given back.
template <class Number>
nb::object zeros(const Shape& shape) {
    static_assert(numpy_type<Number> != nullptr);
    static PyObject* make = nullptr;
    static PyObject* type = nullptr;
    if (type == nullptr) {
        const nb::module_ numpy = nb::module_::import_("numpy");
        make = nb::object(numpy.attr("zeros")).release().ptr();
        type = numpy.attr("dtype")(numpy_type<Number>).release().ptr();
    }
    nb::list counts;
    for (const std::size_t count : shape) counts.append(count);
    return nb::handle(make)(counts, nb::handle(type));
}

/// A new array that `fill(Number*)` writes, row by row.
template <class Number, class Fill>
nb::object new_array(const Shape& shape, const Fill& fill) {
    nb::object array = zeros<Number>(shape);
    Py_buffer view;
    if (PyObject_GetBuffer(array.ptr(), &view, PyBUF_WRITABLE) != 0) throw nb::python_error();
    const std::unique_ptr<Py_buffer, void (*)(Py_buffer*)> release(&view, PyBuffer_Release);
    fill(static_cast<Number*>(view.buf));
    return array;
}

/// Python's numbers of a given shape, whose first count may be `any_count`.
class Numbers {
public:
    Numbers(nb::handle value, const std::string& name, const Shape& shape) {
        if (!nb::try_cast(value, array_, false) || !is_aligned()) array_ = nb::cast<Array>(as_floats(value, name));
        const bool is_empty_list = shape.front() == any_count && array_.ndim() == 1 && array_.size() == 0;
        Shape found(array_.ndim());
        for (std::size_t axis = 0; axis < found.size(); ++axis) found[axis] = array_.shape(axis);
        const auto fits = [](std::size_t count, std::size_t wanted) { return wanted == any_count || count == wanted; };
        if (is_empty_list || std::ranges::equal(found, shape, fits)) return;
        fail(name, " has the shape ", in_words(found), "; it must have the shape ", in_words(shape));
    }

    [[nodiscard]] std::size_t rows() const { return array_.shape(0); }
    [[nodiscard]] const double* data() const { return array_.data(); }

private:
    using Array = nb::ndarray<const double, nb::c_contig, nb::device::cpu>;

    [[nodiscard]] bool is_aligned() const { return reinterpret_cast<std::uintptr_t>(data()) % alignof(double) == 0; }

    static nb::object as_floats(nb::handle value, const std::string& name) {
        return nb::module_::import_("finwake._values").attr("floats")(value, write(name));
    }

    static std::string in_words(const Shape& shape) {
        std::string words;
        for (const std::size_t count : shape)
            words += join(words.empty() ? "" : ", ", count == any_count ? "n" : join(count));
        return join("(", words, shape.size() == 1 ? ",)" : ")");
    }

    Array array_;
};

/// How one value lies in an array.
template <class T>
struct Entry;

template <>
struct Entry<double> {
    static constexpr std::size_t size = 1;
    static Shape within(Shape outer) { return outer; }
    static double load(const double* numbers) { return *numbers; }
    static void store(double value, double* numbers) { *numbers = value; }
};

template <int Rows, int Columns, int Options>
struct Entry<Eigen::Matrix<double, Rows, Columns, Options>> {
    using Matrix = Eigen::Matrix<double, Rows, Columns, Options>;
    static constexpr auto size = static_cast<std::size_t>(Rows * Columns);

    static Shape within(Shape outer) {
        outer.push_back(Rows);
        if (Columns > 1) outer.push_back(Columns);
        return outer;
    }

    static Matrix load(const double* numbers) {
        Matrix matrix;
        for (int i = 0; i < Rows * Columns; ++i) matrix(i / Columns, i % Columns) = numbers[i];
        return matrix;
    }

    static void store(const Matrix& matrix, double* numbers) {
        for (int i = 0; i < Rows * Columns; ++i) numbers[i] = matrix(i / Columns, i % Columns);
    }
};

template <class T>
concept Numeric = requires {
    Entry<T>::size;
};

template <Numeric T>
struct Convert<T> {
    static T read(nb::handle value, const std::string& name) {
        return Entry<T>::load(Numbers(value, name, Entry<T>::within({})).data());
    }
    static nb::object write(const T& value) {
        return new_array<double>(Entry<T>::within({}), [&](double* numbers) { Entry<T>::store(value, numbers); });
    }
};

template <Numeric T>
struct Convert<std::span<const T>> {
    static nb::object write(std::span<const T> values) {
        return new_array<double>(Entry<T>::within({values.size()}), [&](double* numbers) {
            for (std::size_t n = 0; n < values.size(); ++n) Entry<T>::store(values[n], numbers + n * Entry<T>::size);
        });
    }
};

template <Numeric T>
struct Convert<std::vector<T>> {
    static std::vector<T> read(nb::handle value, const std::string& name) {
        const Numbers numbers(value, name, Entry<T>::within({any_count}));
        std::vector<T> values(numbers.rows());
        for (std::size_t n = 0; n < values.size(); ++n) values[n] = Entry<T>::load(numbers.data() + n * Entry<T>::size);
        return values;
    }
    static nb::object write(const std::vector<T>& values) { return python::write(std::span<const T>(values)); }
};

/// Overwrites `points` with an array that must have as many.
inline void read_into(std::span<Vec3> points, nb::handle value, const std::string& name) {
    const Numbers numbers(value, name, {points.size(), 3});
    for (std::size_t n = 0; n < points.size(); ++n) points[n] = Vec3(numbers.data() + 3 * n);
}

template <>
struct Convert<std::vector<bool>> {
    static nb::object write(const std::vector<bool>& values) {
        return new_array<bool>({values.size()}, [&](bool* flags) { std::copy(values.begin(), values.end(), flags); });
    }
};

/// Rows of indices.
template <std::size_t Width>
struct Convert<std::vector<std::array<std::size_t, Width>>> {
    static nb::object write(const std::vector<std::array<std::size_t, Width>>& rows) {
        return new_array<std::int64_t>({rows.size(), Width}, [&](std::int64_t* indices) {
            for (std::size_t i = 0; i < rows.size() * Width; ++i)
                indices[i] = static_cast<std::int64_t>(rows[i / Width][i % Width]);
        });
    }
};

}  // namespace finwake::python
