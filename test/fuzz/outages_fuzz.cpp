#include "formats/outage_list.hpp"
#include "harness.hpp"

// NOLINTNEXTLINE(readability-identifier-naming): libFuzzer fixes the name.
extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
    using namespace gridmend;
    static const Network network({{"sub", "", true}, {"town", "", false, 5}, {"7", "", false, 1}},
                                 {{"l1", 0, 1, "distribution"}});
    InputFiles files = fuzz::folder_of(data, size, {"dark.csv"});
    Notes notes;
    try {
        for (const auto& read : {read_outages, read_calls}) {
            for (const OutageRow& row : read(files, "in/dark.csv", network, notes)) {
                if (row.node < 0 || row.node > 1) std::abort();
            }
        }
    } catch (const InputError&) {
        return 0;
    }
    return 0;
}
