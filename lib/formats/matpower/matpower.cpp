#include "formats/matpower/matpower.hpp"

#include "formats/matpower/case_script.hpp"
#include "formats/matpower/mat_file.hpp"
#include "formats/text.hpp"

namespace gridmend {

Draft read_matpower(InputFiles& files, const std::filesystem::path& file,
                    const NetworkOptions& /*options*/) {
    return draft_case(run_case_script(read_text(files, file), file.string()), file.string());
}

Draft read_matpower_mat(InputFiles& files, const std::filesystem::path& file,
                        const NetworkOptions& /*options*/) {
    return draft_case(read_mat_case(files.read(file), file.string()), file.string());
}

}  // namespace gridmend
