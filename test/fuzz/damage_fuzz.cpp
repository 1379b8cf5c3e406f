#include "formats/damage_list.hpp"
#include "harness.hpp"

// NOLINTNEXTLINE(readability-identifier-naming): libFuzzer fixes the name.
extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
    using namespace gridmend;
    static const Network network({{"sub", "substation", true}, {"town"}},
                                 {{"l1", 0, 1, "distribution"}, {"=l2", 0, 1, "distribution"}});
    InputFiles files = fuzz::folder_of(data, size, {"damage.csv"});
    try {
        for (const DamageRow& row : read_damage(files, "in/damage.csv", network)) {
            if (row.component >= 3 || row.state > DamageState::complete ||
                !(row.days.value_or(1) > 0) ||
                !(row.chance.value_or(0) >= 0 && row.chance.value_or(0) <= 1))
                std::abort();
        }
    } catch (const InputError&) {
        return 0;
    }
    return 0;
}
