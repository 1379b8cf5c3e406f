#include "formats/simcenter.hpp"
#include "formats/text.hpp"
#include "harness.hpp"

// NOLINTNEXTLINE(readability-identifier-naming): libFuzzer fixes the name.
extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
    using namespace gridmend;
    InputFiles files = fuzz::folder_of(data, size, {"classes.csv"});
    try {
        const SimCenterTable table(read_text(files, "in/classes.csv"), "classes.csv");
        // Each class that it lists must be refused, or have curves that can be sampled.
        for (const std::string& name : table.names()) {
            const Fragility curves = table.find(name).value_or(Fragility());
            if (std::ranges::min(curves.median) <= 0) std::abort();
            if (std::ranges::min(curves.beta) <= 0) std::abort();
        }
    } catch (const InputError&) {
        return 0;
    }
    return 0;
}
