#pragma once

#include <optional>

#include "finwake/io/files/atomic_file.hpp"
#include "finwake/io/text/text_file.hpp"
#include "finwake/io/vtk/xml.hpp"

namespace finwake::detail {

/// A time series for ParaView: the index `<kind>.pvd`, and its frames `<kind>/<frame>_<part><extension>`. A frame is
/// on the disk before the index names it, and until the index has dropped it, so the series opens after any kill.
class VtkCollection {
public:
    struct Part {
        std::string name;
        std::string bytes;  // none leaves the part out
    };

    VtkCollection(const std::filesystem::path& folder, std::string kind, std::string extension,
                  std::optional<double> resume_at)
        : folder_(folder), index_(folder / (kind + ".pvd")), kind_(std::move(kind)), extension_(std::move(extension)) {
        std::error_code error;
        if (resume_at && std::filesystem::exists(index_, error)) read_index(*resume_at);
        if (frames_ > 0) {
            write_index(entries_);
        } else if (std::filesystem::remove(index_, error); error && error != std::errc::not_a_directory) {
            fail_to_write(index_, error);
        }
        remove_unlisted();
    }

    /// Does nothing if the series ends with this time already.
    void add(double time, std::span<const Part> parts) {
        if (frames_ > 0 && time == last_time_) return;
        if (frames_ > 0 && time < last_time_)
            fail(text_of(index_), ": a frame at t = ", time, " s cannot follow that at ", last_time_, " s");
        const std::string number = std::to_string(frames_);
        std::string added;
        for (std::size_t p = 0; p < parts.size(); ++p) {
            if (parts[p].bytes.empty()) continue;
            const std::string file = join(kind_, "/", std::string(6 - std::min<std::size_t>(number.size(), 6), '0'),
                                          number, "_", p, extension_);
            write_atomically(folder_ / file, parts[p].bytes);
            added += join(entry_start, Cell(time).text(), "\" part=\"", p, "\" name=\"", xml_text(parts[p].name),
                          "\" file=\"", file, "\"/>\n");
        }
        if (added.empty()) return;
        write_index(entries_ + added);
        entries_ += added;
        last_time_ = time;
        ++frames_;
    }

private:
    static constexpr std::size_t size_limit = 256 * mebibyte;
    static constexpr std::string_view head =
        "<?xml version=\"1.0\"?>\n<VTKFile type=\"Collection\" version=\"1.0\">\n<Collection>\n";
    static constexpr std::string_view entry_start = "<DataSet timestep=\"";
    static constexpr std::string_view foot = "</Collection>\n</VTKFile>\n";

    void write_index(const std::string& entries) const { write_atomically(index_, join(head, entries, foot)); }

    void read_index(double until) {
        const std::string name = text_of(index_);
        const std::string bytes = read_bytes(index_, size_limit);
        if (!bytes.starts_with(head) || !bytes.ends_with(foot))
            fail(name, ": finwake did not write this index, so it cannot continue it");
        for (TextLines lines(std::string_view(bytes).substr(0, bytes.size() - foot.size()), name); lines.next();) {
            if (lines.number() <= 3) continue;
            const std::string_view rest = lines.line().substr(std::min(entry_start.size(), lines.line().size()));
            const std::optional<double> time = parse_number(rest.substr(0, rest.find('"')));
            if (!lines.line().starts_with(entry_start) || !time) lines.fail("this is not a frame with a time");
            if (*time > until) return;
            if (frames_ == 0 || *time != last_time_) ++frames_;
            last_time_ = *time;
            entries_ += join(lines.line(), "\n");
        }
    }

    /// Only files that are named as frames are.
    void remove_unlisted() const {
        std::error_code error;
        std::vector<std::filesystem::path> unlisted;
        for (const auto& entry : std::filesystem::directory_iterator(folder_ / kind_, error)) {
            const std::string name = text_of(entry.path().filename());
            const std::size_t gap = name.find('_');
            const std::size_t dot = name.find('.');
            if (gap < 6 || dot == std::string::npos || gap > dot) continue;
            const auto frame = parse_plain<std::size_t>(name.substr(0, gap));
            const bool ours = frame && parse_plain<std::size_t>(name.substr(gap + 1, dot - gap - 1)) &&
                              (name.substr(dot) == extension_ || name.substr(dot) == extension_ + ".part");
            if (ours && *frame >= frames_) unlisted.push_back(entry.path());
        }
        for (const std::filesystem::path& path : unlisted) {
            if (path.extension() == ".part") {
                remove_abandoned_draft(path);
            } else {
                std::filesystem::remove(path, error);
            }
        }
    }

    std::filesystem::path folder_;
    std::filesystem::path index_;
    std::string kind_;
    std::string extension_;
    std::string entries_;
    std::size_t frames_ = 0;
    double last_time_ = 0;
};

}  // namespace finwake::detail
