#include "harness.hpp"

// NOLINTNEXTLINE(readability-identifier-naming): libFuzzer fixes the name.
extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
    using namespace gridmend;
    NetworkOptions options;
    if (size % 2 == 1) options.place_at = {-121.5, 37};
    return fuzz::read_and_write_back(
        fuzz::folder_of(data, size, {"main.dss", "More.dss", "xy.csv"}), "in/main.dss", options);
}
