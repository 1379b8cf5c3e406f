#pragma once

#include <cstdint>
#include <string>
#include <variant>
#include <vector>

namespace gridmend {

/// One sheet of a workbook that we write. Text is never taken for a formula or a number.
struct SheetToWrite {
    /// What a clock shows, in seconds since 1970.
    struct Time {
        std::int64_t shown;
    };
    using Value = std::variant<std::string, double, Time>;

    struct Column {
        std::string heading;
        double width = 14;  ///< In letters.
    };

    std::string name;  ///< It is changed as far as a spreadsheet needs.
    std::vector<Column> columns;
    std::vector<std::vector<Value>> rows;
};

/// The bytes of an .xlsx file. `file` is named if libarchive cannot be loaded.
std::string xlsx_bytes(const std::vector<SheetToWrite>& sheets, const std::string& file);

}  // namespace gridmend
