#include <atomic>

#include "define.hpp"
#include "members/motions.hpp"
#include "motion.hpp"

namespace finwake::python {

/// A value, and whether any of its functions is Python's.
template <class T>
struct Traced {
    T value;
    bool calls_python;
};

template <class T>
struct Convert<Traced<T>> {
    static Traced<T> read(nb::handle value, const std::string& name) {
        const std::size_t before = Referent::made();
        T converted = python::read<T>(value, name);
        return {std::move(converted), Referent::made() > before};
    }
};

template <>
inline constexpr const char* native_name<MeasuredMotion> = "MeasuredMotion";
template <>
inline constexpr const char* native_name<TrackedMidlines> = "TrackedMidlines";

/// A function of the user's.
struct OwnMotion {
    Referent function;
};

template <>
struct Convert<OwnMotion> {
    static OwnMotion read(nb::handle value, const std::string& /*name*/) { return {Referent(value)}; }
};

namespace {

using detail::Posing;
using Points = std::span<const Vec3>;
using ReadyMotion = std::variant<Rigid, Heave, Pitch, Flap, ChordwiseWave, SpanwiseWave, BodyWave, BodyCurve>;

/// Names the batch that this thread is moving.
thread_local std::size_t batch_number = 0;

template <Kinematics K>
Motion motion_of(const K& kinematics) {
    detail::validate_if_able(kinematics);
    return {[kinematics](Points rest, const Posing& posing, std::span<Vec3> moved) {
                detail::move_batch(kinematics, rest, posing, moved);
            },
            detail::HasInstants<K>};
}

/// Beside a busy Python thread, each wait for the GIL takes milliseconds. So a batch waits once for all its calls.
Motion holding_gil(Motion motion) {
    static std::atomic<std::size_t> batches = 0;
    return {[move = std::move(motion.move)](Points rest, const Posing& posing, std::span<Vec3> moved) {
                batch_number = ++batches;
                with_gil([&] { move(rest, posing, moved); });
            },
            motion.takes_gain};
}

/// A `FinBeat` asks for its held angles at every point. The GIL guards what is remembered.
Profile once_a_batch(const Profile& of_time) {
    if (!of_time) return of_time;
    return [of_time, known = std::make_shared<std::pair<std::size_t, double>>()](double t) {
        if (known->first != batch_number) *known = std::pair(batch_number, of_time(t));
        return known->second;
    };
}

Motion ready_motion(const Traced<ReadyMotion>& ready) {
    const Motion motion = std::visit([](const auto& kinematics) { return motion_of(kinematics); }, ready.value);
    return ready.calls_python ? holding_gil(motion) : motion;
}

Motion fin_beat(const FishShape& shape, const Traced<std::vector<FinStroke>>& given) {
    if (!given.calls_python) return motion_of(FinBeat(shape, given.value));
    std::vector<FinStroke> strokes = given.value;
    for (FinStroke& stroke : strokes) {
        stroke.held_flap = once_a_batch(stroke.held_flap);
        stroke.held_pitch = once_a_batch(stroke.held_pitch);
    }
    return holding_gil(motion_of(FinBeat(shape, strokes)));
}

Motion own_motion(const OwnMotion& own, bool takes_part) {
    return {[function = own.function, takes_part](Points rest, const Posing& posing, std::span<Vec3> moved) {
        with_gil([&] {
            const nb::object result = takes_part
                                          ? function.get()(write(rest), posing.time, nb::arg("part") = posing.part)
                                          : function.get()(write(rest), posing.time);
            read_into(moved, result, "the result of the motion");
        });
        for (std::size_t n = 0; n < rest.size(); ++n)
            moved[n] = detail::scaled_displacement(rest[n], moved[n], posing.gain);
    }};
}

Motion composed(const std::vector<Motion>& motions) {
    return {[motions](Points rest, const Posing& posing, std::span<Vec3> moved) {
                std::ranges::copy(rest, moved.begin());
                for (const Motion& motion : motions)
                    motion.move(std::vector(moved.begin(), moved.end()), posing, moved);
            },
            std::ranges::any_of(motions, &Motion::takes_gain)};
}

Motion ramp(const Motion& motion, double duration) {
    detail::require_positive("the ramp's duration", duration);
    return {[motion, duration](Points rest, const Posing& posing, std::span<Vec3> moved) {
                const auto move = [&](const Posing& own) { motion.move(rest, own, moved); };
                detail::ramp_batch(move, duration, motion.takes_gain, rest, posing, moved);
            },
            motion.takes_gain};
}

std::vector<Vec3> positions(const Motion& motion, const std::vector<Vec3>& rest, double t, std::size_t part) {
    detail::require_finite("the time", t);
    for (const Vec3& point : rest) detail::require_finite("a point at rest", point);
    std::vector<Vec3> moved(rest.size());
    motion.move(rest, {t, 1, part}, moved);
    return moved;
}

void define_tables(Definer& define) {
    define.opaque<MeasuredMotion>("MeasuredMotion");
    define(
        "measured_motion", {"table", "options"},
        +[](const MotionTable& table, const MotionOptions& options) { return MeasuredMotion(table, options); });
    define("read_motion", {"path", "options"}, &read_motion);
    define(
        "pose", {"motion", "t"}, +[](const MeasuredMotion& motion, double t) { return motion.pose(t); }, Gil::kept);
    define(
        "time_range", {"motion"},
        +[](const MeasuredMotion& motion) {
            return std::array{motion.start_time(), motion.end_time()};
        },
        Gil::kept);
    define("motion_of_table", {"motion"}, &motion_of<MeasuredMotion>, Gil::kept);

    define.opaque<TrackedMidlines>("TrackedMidlines");
    define(
        "tracked_midlines", {"table", "options"},
        +[](const MidlineTable& table, const MidlineOptions& options) { return TrackedMidlines(table, options); });
    define("read_midlines", {"path", "options"}, &read_midlines);
    define(
        "midline_report", {"motion"}, +[](const TrackedMidlines& motion) { return motion.report(); }, Gil::kept);
    define("motion_of_midlines", {"motion"}, &motion_of<TrackedMidlines>, Gil::kept);
}

}  // namespace

void define_motions(Definer& define) {
    define.opaque<Motion>("Motion");
    define("ready_motion", {"the motion"}, &ready_motion, Gil::kept);
    define("own_motion", {"the motion", "takes_part"}, &own_motion, Gil::kept);
    define("fin_beat", {"shape", "strokes"}, &fin_beat, Gil::kept);
    define("composed", {"motions"}, &composed, Gil::kept);
    define("ramp", {"motion", "the ramp's duration"}, &ramp, Gil::kept);
    define("positions", {"motion", "rest", "t", "part"}, &positions, Gil::kept);
    define("anguilliform", {"length", "frequency"}, &anguilliform, Gil::kept);
    define("carangiform", {"length", "frequency"}, &carangiform, Gil::kept);
    define("thunniform", {"length", "frequency"}, &thunniform, Gil::kept);
    define_tables(define);
    define.defaults<Heave, Pitch, Flap, ChordwiseWave, SpanwiseWave, BodyWave, BodyCurve, FinStroke, MotionTable,
                    MotionOptions, MotionFileOptions, MidlineTable, MidlineOptions>();
}

}  // namespace finwake::python
