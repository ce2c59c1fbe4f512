#pragma once

#include <array>

#include "finwake/core/simd.hpp"

namespace finwake::detail {
inline namespace FINWAKE_WIDTH {

/// The surfaces middle + u along_u + v along_v + u v twist through panels' corners, for u and v from -1 to 1.
template <class Real>
struct BilinearPatches {
    using B = Batch<Real>;
    using B3 = Batch3<Real>;

    B3 middle;
    B3 along_u;
    B3 along_v;
    B3 twist;

    FINWAKE_ALWAYS_INLINE explicit BilinearPatches(const std::array<B3, 4>& c)
        : middle((c[0] + c[1] + c[2] + c[3]) * B(Real{0.25})),
          along_u((c[1] - c[0] + (c[2] - c[3])) * B(Real{0.25})),
          along_v((c[3] - c[0] + (c[2] - c[1])) * B(Real{0.25})),
          twist((c[0] - c[1] + (c[2] - c[3])) * B(Real{0.25})) {}

    [[nodiscard]] FINWAKE_ALWAYS_INLINE B3 position(Real u, Real v) const {
        return middle + along_v * B(v) + (along_u + twist * B(v)) * B(u);
    }

    /// The vector area for a unit of u and of v.
    [[nodiscard]] FINWAKE_ALWAYS_INLINE B3 area(Real u, Real v) const {
        return (along_u + twist * B(v)).cross(along_v + twist * B(u));
    }
};

}  // namespace FINWAKE_WIDTH
}  // namespace finwake::detail
