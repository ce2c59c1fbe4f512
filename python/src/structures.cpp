#include "members/structures.hpp"
#include "define.hpp"

namespace finwake::python {

void define_structures(Definer& define) {
    define.opaque<MadeClamp>("Clamp");
    define(
        "clamp_all_but", {"shape", "parts"},
        +[](const FishShape& shape, const FlexibleParts& parts) { return MadeClamp{clamp_all_but(shape, parts)}; });
    define(
        "is_clamped", {"clamp", "rest"}, +[](const MadeClamp& clamp, const Vec3& rest) { return clamp.clamped(rest); },
        Gil::kept);
    define(
        "muscle_moment", {"wave", "x", "t"}, +[](const MuscleWave& wave, double x, double t) { return wave(x, t); },
        Gil::kept);
    define(
        "natural_modes", {"body", "options"}, +[](const AnyBody& body, const ModeOptions& options) {
            return detail::natural_modes_of(body.fitted(), options);
        });
    define(
        "static_deflection", {"body", "loads"}, +[](const AnyBody& body, const std::vector<PointLoad>& loads) {
            return detail::static_deflection_of(body.fitted(), loads);
        });
    define.defaults<FinRays, PlateElements, Plate, MuscleWave, Beam, DryMode, Modes, FlexibleParts, ModeOptions,
                    PointLoad>();
}

}  // namespace finwake::python
