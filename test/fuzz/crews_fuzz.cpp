#include "crews/load_roster.hpp"
#include "formats/crews/time_of_day.hpp"
#include "harness.hpp"

// NOLINTNEXTLINE(readability-identifier-naming): libFuzzer fixes the name.
extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
    using namespace gridmend;
    static const Network network({{"a", "substation", true, 0, 1, Position{0, 0}},
                                  {"b", "pole", false, 1, 1, Position{0.01, 0}}},
                                 {{"ab", 0, 1, "line"}});
    for (const RosterSources& sources :
         {RosterSources{.crews = "in/file", .speed_kmh = 10}, RosterSources{.travel = "in/file"},
          RosterSources{.roads = "in/file"}}) {
        InputFiles files = fuzz::folder_of(data, size, {"file"});
        try {
            Notes notes;
            const auto roster = load_roster(files, sources, network, {0, 1, 2}, notes);
            for (const RosteredCrew& crew : roster->crews) {
                if (!(crew.hours.length > 0 && crew.hours.length <= 1 && crew.pace > 0 &&
                      crew.from_day >= 0))
                    std::abort();
            }
            for (int place = 1; place < 3; ++place) {
                if (roster->trips->region(place) != roster->trips->region(0)) continue;
                const double days = roster->trips->days(0, place) + roster->trips->days(place, 0);
                if (!(days >= 0 && days < 1e9)) std::abort();
            }
        } catch (const InputError&) {
            continue;
        }
    }
    try {
        if (!(time_of_start({reinterpret_cast<const char*>(data), size}) < 1)) std::abort();
    } catch (const InputError&) {
        return 0;
    }
    return 0;
}
