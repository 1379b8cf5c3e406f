#pragma once

#include <string>
#include <string_view>

#include "formats/matpower/matrix.hpp"

namespace gridmend {

/// The columns that gridmend uses, counted from 0, under MATPOWER's names.
namespace matpower {
enum BusColumn { bus_i = 0, bus_type = 1, pd = 2, base_kv = 9 };
enum GenColumn { gen_bus = 0, gen_status = 7, pmax = 8 };
enum BranchColumn { f_bus = 0, t_bus = 1, tap = 8, br_status = 10 };
}  // namespace matpower

/// A case's tables after its last statement. Each has the columns above, and a line for each row.
struct CaseTables {
    Matrix bus;
    Matrix gen;
    Matrix branch;
    std::size_t dc_lines = 0;
    std::vector<int> load_changes;  ///< The lines of statements that changed PD.
};

/// Throws InputError for a statement that it cannot follow and that could change those columns.
CaseTables run_case_script(std::string_view text, const std::string& file);

}  // namespace gridmend
