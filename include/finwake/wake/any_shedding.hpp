#pragma once

#include "finwake/wake/shedding.hpp"

namespace finwake::detail {

/// A `Shedding` of any type.
class AnyShedding {
public:
    virtual ~AnyShedding() = default;

    virtual void validate() const = 0;
    [[nodiscard]] virtual Vec3 element(const EdgeMotion& motion) const = 0;
    [[nodiscard]] virtual double residual(const EdgeFlow& flow) const = 0;
    [[nodiscard]] virtual NewestVortex newest_vortex() const = 0;
};

template <Shedding S>
class TypedShedding final : public AnyShedding {
public:
    explicit TypedShedding(const S& shedding) : shedding_(shedding) {}

    void validate() const override { validate_if_able(shedding_); }
    [[nodiscard]] Vec3 element(const EdgeMotion& motion) const override { return shedding_.element(motion); }
    [[nodiscard]] double residual(const EdgeFlow& flow) const override { return shedding_.residual(flow); }
    [[nodiscard]] NewestVortex newest_vortex() const override { return shedding_.newest_vortex; }

private:
    S shedding_;
};

}  // namespace finwake::detail
