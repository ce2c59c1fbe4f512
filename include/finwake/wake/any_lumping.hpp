#pragma once

#include <concepts>
#include <optional>
#include <utility>

#include "finwake/wake/lumping.hpp"

namespace finwake::detail {

/// A `Lumping` of any type.
class AnyLumping {
public:
    virtual ~AnyLumping() = default;

    virtual void validate() const = 0;
    virtual void operator()(Wake& wake, double cut) const = 0;
    /// Returns the estimate of its error, if the component makes one.
    virtual std::optional<double> operator()(Wake& wake, double cut, const LumpingSurroundings& surroundings) const = 0;
};

template <Lumping L>
class TypedLumping final : public AnyLumping {
public:
    explicit TypedLumping(const L& lumping) : lumping_(lumping) {}

    void validate() const override { validate_if_able(lumping_); }

    void operator()(Wake& wake, double cut) const override { std::as_const(lumping_)(wake, cut); }

    std::optional<double> operator()(Wake& wake, double cut, const LumpingSurroundings& surroundings) const override {
        if constexpr (estimates_error) {
            return std::as_const(lumping_)(wake, cut, surroundings);
        } else {
            (*this)(wake, cut);
            return std::nullopt;
        }
    }

private:
    static constexpr bool estimates_error = requires(const L& lumping, Wake& wake, const LumpingSurroundings& around) {
        { lumping(wake, 0.0, around) } -> std::convertible_to<double>;
    };

    L lumping_;
};

}  // namespace finwake::detail
