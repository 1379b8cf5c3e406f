// Reading IEEE 8500, and a feeder of ten renamed copies of it on one source.

#include <benchmark/benchmark.h>
#include <fmt/format.h>
#include <malloc.h>

#include <algorithm>
#include <chrono>
#include <cmath>
#include <cstdlib>
#include <fstream>

#include "formats/network_reader.hpp"
#include "formats/opendss/tokens.hpp"
#include "formats/text.hpp"

namespace gridmend {
namespace {

namespace fs = std::filesystem;

/// A script with `prefix` before the name of every object and bus but the source bus.
std::string renamed(std::string_view script, const std::string& prefix) {
    std::string text;
    while (!script.empty()) {
        for (const auto& [name, value] : parse_parameters(take_line(script))) {
            std::string changed(value);
            const std::size_t dot = value.find('.');
            if (is_among(lower(name), "bus bus1 bus2 buses")) {
                changed.clear();
                for (const std::string_view bus : array_items(value)) {
                    changed += fmt::format("{}{} ", lower(bus) == "sourcebus" ? "" : prefix, bus);
                }
            } else if (name.empty() && dot != std::string_view::npos &&
                       is_among(lower(value.substr(0, dot)),
                                "line load transformer reactor capacitor")) {
                changed.insert(dot + 1, prefix);
            }
            text += name.empty() ? changed + ' ' : fmt::format("{}=[{}] ", name, changed);
        }
        text += '\n';
    }
    return text;
}

/// One script with `copies` of the model that `original` has read, and one file of coordinates.
InputFiles::Record multiplied(const InputFiles::Record& original, int copies) {
    std::string script = "New Circuit.copies\n";
    std::string coordinates;
    for (int copy = 0; copy < copies; ++copy) {
        const std::string prefix = fmt::format("c{}_", copy);
        for (const auto& [path, bytes] : original.files) {
            const std::string name = lower(fs::path(path).filename().string());
            const std::string text = decode_text(bytes, path);
            if (name == "buscoords.dss") {
                for (const auto& [bus, place] : parse_bus_positions(text, path)) {
                    coordinates += fmt::format("{}{},{},{}\n", prefix, bus, place.lon, place.lat);
                }
            } else if (name != "master.dss") {
                script += renamed(text, prefix);
            }
        }
    }
    return {{{"copies.dss", script + "Buscoords xy.csv\n"}, {"xy.csv", coordinates}},
            {{".", {"copies.dss", "xy.csv"}}}};
}

double status_mib(std::string_view field) {
    std::ifstream status("/proc/self/status");
    for (std::string line; std::getline(status, line);) {
        if (line.starts_with(field)) return std::stod(line.substr(field.size())) / 1024;
    }
    return 0;
}

struct Cost {
    double seconds = HUGE_VAL;  ///< The least of the readings.
    double mib = 0;             ///< The most that resident memory grew, the files' bytes included.
    double nodes = 0;

    /// From disk if there is no `record`.
    void add_reading(const fs::path& path, const InputFiles::Record* record) {
        malloc_trim(0);
        std::ofstream("/proc/self/clear_refs") << "5";  // Resets the peak.
        const double before = status_mib("VmRSS:");
        const auto start = std::chrono::steady_clock::now();
        InputFiles files = record ? InputFiles(*record) : InputFiles();
        nodes = read_network(files, path, {.place_at = {-121.57, 37}}).network.nodes().size();
        const std::chrono::duration<double> taken = std::chrono::steady_clock::now() - start;
        seconds = std::min(seconds, taken.count());
        mib = std::max(mib, status_mib("VmHWM:") - before);
    }
};

void reading_ieee8500(benchmark::State& state) {
    const char* data = std::getenv("GRIDMEND_TEST_DATA");
    if (!data) return state.SkipWithError("GRIDMEND_TEST_DATA is not set");
    const fs::path master = fs::path(data) / "opendss/ieee8500/Master.dss";
    InputFiles files;
    read_network(files, master);
    const InputFiles::Record one_copy = multiplied(files.record(), 1);
    const InputFiles::Record ten_copies = multiplied(files.record(), 10);

    Cost original;
    Cost one;
    Cost ten;
    for ([[maybe_unused]] auto iteration : state) {
        original.add_reading(master, nullptr);
        one.add_reading("copies.dss", &one_copy);
        ten.add_reading("copies.dss", &ten_copies);
    }
    state.counters["ieee8500_seconds"] = original.seconds;
    state.counters["ieee8500_mib"] = original.mib;
    state.counters["x10_nodes_ratio"] = ten.nodes / one.nodes;
    state.counters["x10_time_ratio"] = ten.seconds / one.seconds;
    state.counters["x10_memory_ratio"] = ten.mib / one.mib;
}

BENCHMARK(reading_ieee8500)->Iterations(5)->Unit(benchmark::kMillisecond);

}  // namespace
}  // namespace gridmend
