#pragma once

#include "members/couplings.hpp"

namespace finwake::python {

/// A coupling that is written in Python.
struct OwnCoupling {
    Referent object;
    Vec3 pivot = Vec3::Zero();
    Vec3 gravity = Vec3::Zero();
    double mass = 0;
    bool corrects = false;
    bool uses_mass_moments = false;

    [[nodiscard]] BodyState start(const CouplingStep& step) const { return ask("start", step); }
    [[nodiscard]] BodyState predict(const CouplingStep& step) const { return ask("predict", step); }

    [[nodiscard]] BodyState correct(const CouplingStep& step, const BodyState& trial, const Loads& loads) const {
        return corrects ? ask("correct", step, trial, loads) : trial;
    }

private:
    template <class... Arguments>
    BodyState ask(const char* method, const Arguments&... arguments) const {
        return with_gil([&] {
            return read<BodyState>(object.get().attr(method)(write(arguments)...),
                                   join("the result of the coupling's ", method));
        });
    }
};

using AnyCoupling = std::variant<FixedSpeed, SelfPropelled, FreeBody, OwnCoupling>;

inline AnyCoupling read_coupling(nb::handle value) {
    const std::string name = "the coupling";
    if (is_a<FixedSpeed>(value)) return read<FixedSpeed>(value, name);
    if (is_a<SelfPropelled>(value)) return read<SelfPropelled>(value, name);
    if (is_a<FreeBody>(value)) return read<FreeBody>(value, name);
    if (!nb::hasattr(value, "start") || !nb::hasattr(value, "predict"))
        refuse_type(value, name, "a FixedSpeed, a SelfPropelled, a FreeBody, or have the methods start and predict");
    OwnCoupling own{.object = Referent(value), .corrects = nb::hasattr(value, "correct")};
    const auto take = [&]<class Member>(const char* member, Member& place) {
        if (nb::hasattr(value, member)) place = read<Member>(value.attr(member), join(name, "'s ", member));
    };
    take("pivot", own.pivot);
    take("gravity", own.gravity);
    take("mass", own.mass);
    take("uses_mass_moments", own.uses_mass_moments);
    return own;
}

}  // namespace finwake::python
