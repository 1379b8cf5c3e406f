#include "formats/text.hpp"
#include "harness.hpp"
#include "study/overrides.hpp"

// NOLINTNEXTLINE(readability-identifier-naming): libFuzzer fixes the name.
extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
    using namespace gridmend;
    InputFiles files = fuzz::folder_of(data, size, {"override", "study.toml"});
    try {
        Value study = parse_toml(read_text(files, "in/study.toml"), "study.toml");
        apply_override(study, std::string(trim(read_text(files, "in/override"))));
        to_toml_file(study);
    } catch (const InputError&) {
        return 0;
    }
    return 0;
}
