#include "formats/shakemap.hpp"
#include "formats/text.hpp"
#include "harness.hpp"

// NOLINTNEXTLINE(readability-identifier-naming): libFuzzer fixes the name.
extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
    using namespace gridmend;
    InputFiles files = fuzz::folder_of(data, size, {"grid.xml"});
    try {
        const ShakeMap map = parse_shakemap(read_text(files, "in/grid.xml"), "grid.xml");
        if (!map.pga) return 0;
        const Grid& grid = *map.pga;
        for (const Position corner : {Position{grid.west, grid.north}, {grid.east, grid.south}}) {
            if (grid.at(corner).value_or(0) < 0) std::abort();
        }
    } catch (const InputError&) {
        return 0;
    }
    return 0;
}
