#pragma once

#include <nanobind/nanobind.h>

#include <array>
#include <string>
#include <utility>
#include <variant>

#include "convert/arrays.hpp"

// The library's structs and enums, by lists of their names. The package has a class of the same name for each.

#define FINWAKE_PARENTHESES ()
#define FINWAKE_RESCAN_4(...) __VA_ARGS__
#define FINWAKE_RESCAN_16(...) FINWAKE_RESCAN_4(FINWAKE_RESCAN_4(FINWAKE_RESCAN_4(FINWAKE_RESCAN_4(__VA_ARGS__))))
#define FINWAKE_RESCAN_64(...) FINWAKE_RESCAN_16(FINWAKE_RESCAN_16(FINWAKE_RESCAN_16(FINWAKE_RESCAN_16(__VA_ARGS__))))
#define FINWAKE_RESCAN(...) FINWAKE_RESCAN_64(FINWAKE_RESCAN_64(FINWAKE_RESCAN_64(__VA_ARGS__)))
#define FINWAKE_NEXT() FINWAKE_FIRST_AND_REST
#define FINWAKE_FIRST_AND_REST(apply, first, ...) \
    apply(first) __VA_OPT__(FINWAKE_NEXT FINWAKE_PARENTHESES(apply, __VA_ARGS__))
/// `apply(name)` for each of up to 64 names.
#define FINWAKE_EACH(apply, ...) __VA_OPT__(FINWAKE_RESCAN(FINWAKE_FIRST_AND_REST(apply, __VA_ARGS__)))

#define FINWAKE_VISIT_MEMBER(member) visit(#member, self.member);
#define FINWAKE_MEMBERS(form_of_type, Type, ...)                                       \
    template <>                                                                        \
    struct Members<Type> {                                                             \
        static constexpr Form form = form_of_type;                                     \
        static constexpr const char* name = #Type;                                     \
        template <class Self, class Visit>                                             \
        static void each([[maybe_unused]] Self& self, [[maybe_unused]] Visit& visit) { \
            FINWAKE_EACH(FINWAKE_VISIT_MEMBER, __VA_ARGS__)                            \
        }                                                                              \
    }

/// A struct that is a dataclass in Python.
#define FINWAKE_RECORD(...) FINWAKE_MEMBERS(Form::record, __VA_ARGS__)
/// A struct of options, whose members are keyword arguments in Python.
#define FINWAKE_KEYWORDS(...) FINWAKE_MEMBERS(Form::keywords, __VA_ARGS__)

#define FINWAKE_NAMED_VALUE(value) std::pair(#value, Enum::value),
#define FINWAKE_CHOICE(Type, ...)                                                        \
    template <>                                                                          \
    struct Choices<Type> {                                                               \
        using Enum = Type;                                                               \
        static constexpr const char* name = #Type;                                       \
        static constexpr std::array all{FINWAKE_EACH(FINWAKE_NAMED_VALUE, __VA_ARGS__)}; \
    }

namespace finwake::python {

enum class Form { record, keywords };

template <class T>
struct Members;

template <class T>
struct Choices;

template <class T>
concept Record = Members<T>::form == Form::record;

template <class T>
concept Keywords = Members<T>::form == Form::keywords;

template <class T>
concept Choice = requires {
    Choices<T>::all;
};

/// A C++ name as Python has it.
inline std::string dotted(std::string_view name) {
    const std::size_t scope = name.find("::");
    return scope == name.npos ? std::string(name) : join(name.substr(0, scope), ".", dotted(name.substr(scope + 2)));
}

/// The package's class for `Members` or `Choices`. The GIL guards the pointer, which is never given back.
template <class Listing>
nb::handle class_of() {
    static PyObject* found = nullptr;
    if (found == nullptr) found = package_name(dotted(Listing::name)).release().ptr();
    return found;
}

template <Record T>
bool is_a(nb::handle value) {
    return nb::isinstance(value, class_of<Members<T>>());
}

struct MemberWriter {
    nb::dict members{};

    /// Python matches an interned keyword by its address, and any other by comparing texts.
    template <class Member>
    void operator()(const char* name, const Member& member) {
        const nb::object key = nb::steal(PyUnicode_InternFromString(name));
        if (!key.is_valid()) throw nb::python_error();
        members[key] = write(member);
    }
};

template <class T>
nb::dict members_of(const T& value) {
    MemberWriter writer;
    Members<T>::each(value, writer);
    return writer.members;
}

struct AttributeReader {
    nb::handle source;
    std::string owner;

    template <class Member>
    void operator()(const char* name, Member& member) {
        member = read<Member>(source.attr(name), join(owner, ".", name));
    }
};

/// Takes what it reads out of `left`.
struct KeywordReader {
    nb::dict left;
    std::string known{};

    template <class Member>
    void operator()(const char* name, Member& member) {
        known += join(known.empty() ? "" : ", ", name);
        if (left.contains(name)) member = read<Member>(left.attr("pop")(name), name);
    }
};

/// Reads the members into `start`, for a type that has no default.
template <Record T>
T read_record(nb::handle value, const std::string& name, T start) {
    AttributeReader reader{value, dotted(Members<T>::name)};
    if (!is_a<T>(value)) refuse_type(value, name, "a finwake." + reader.owner);
    Members<T>::each(start, reader);
    return start;
}

template <Record T>
struct Convert<T> {
    static T read(nb::handle value, const std::string& name) { return read_record(value, name, T{}); }
    static nb::object write(const T& value) { return class_of<Members<T>>()(**members_of(value)); }
};

template <Keywords T>
struct Convert<T> {
    static T read(nb::handle value, const std::string& name) {
        if (!nb::isinstance<nb::dict>(value))
            refuse_type(value, name, join("a dict, such as ", Members<T>::name, "(...)"));
        KeywordReader reader{nb::borrow<nb::dict>(value.attr("copy")())};
        T options{};
        Members<T>::each(options, reader);
        if (reader.left.size() == 0) return options;
        const nb::str first(reader.left.keys()[0]);
        throw nb::type_error(join("there is no keyword '", first.c_str(), "' among the ", Members<T>::name,
                                  " keywords, which are ", reader.known)
                                 .c_str());
    }
    static nb::object write(const T& value) { return members_of(value); }
};

template <Choice T>
struct Convert<T> {
    static T read(nb::handle value, const std::string& name) {
        const bool is_text = nb::isinstance<nb::str>(value);
        const std::string given = is_text ? python::read<std::string>(value, name) : "";
        std::string known;
        for (const auto& [word, choice] : Choices<T>::all) {
            if (given == word) return choice;
            known += join(known.empty() ? "one of '" : ", '", word, "'");
        }
        if (!is_text) refuse_type(value, name, known);
        fail(name, " is '", given, "'; it must be ", known);
    }

    static nb::object write(T value) {
        const auto found = std::ranges::find(Choices<T>::all, value, &std::pair<const char*, T>::second);
        return class_of<Choices<T>>()(found->first);
    }
};

template <Record... Types>
struct Convert<std::variant<Types...>> {
    static std::variant<Types...> read(nb::handle value, const std::string& name) {
        std::optional<std::variant<Types...>> found;
        if (((is_a<Types>(value) && (found = python::read<Types>(value, name))) || ...)) return *std::move(found);
        std::string known;
        ((known += join(known.empty() ? "one of " : ", ", Members<Types>::name)), ...);
        refuse_type(value, name, known);
    }
};

}  // namespace finwake::python
