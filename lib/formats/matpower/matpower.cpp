#include "formats/matpower/matpower.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <unordered_map>

#include "formats/limits.hpp"
#include "formats/matpower/case_script.hpp"
#include "formats/text.hpp"

namespace gridmend {

namespace {

using namespace matpower;

constexpr double reference_bus = 3;
constexpr double isolated_bus = 4;

class CaseReader {
  public:
    CaseReader(const CaseTables& tables, Draft& draft) : tables_(tables), draft_(draft) {}

    void add_buses() {
        const Matrix& bus = tables_.bus;
        for (std::size_t row = 0; row < bus.rows; ++row) {
            const double number = value(bus, row, bus_i, "BUS_I");
            if (const auto [first, is_new] = rows_.emplace(number, row); !is_new) {
                fail(bus, row,
                     fmt::format("bus {} is a duplicate of that on line {}", number,
                                 bus.lines[first->second]));
            }
            draft_.nodes.push_back({{fmt::format("{}", number)}, "bus", bus.at(row, base_kv)});
            draft_.loads.push_back({static_cast<int>(row), 1000 * value(bus, row, pd, "PD")});
        }
    }

    /// A unit that cannot make real power, such as a synchronous condenser, is no source.
    void add_sources() {
        const Matrix& gen = tables_.gen;
        for (std::size_t row = 0; row < gen.rows; ++row) {
            const int node = node_of(gen, row, gen_bus, "GEN_BUS");
            const double type = tables_.bus.at(node, bus_type);
            draft_.nodes[node].source |= value(gen, row, gen_status, "GEN_STATUS") > 0 &&
                                         (gen.at(row, pmax) > 0 || type == reference_bus) &&
                                         type != isolated_bus;
        }
    }

    void add_branches() {
        const Matrix& branch = tables_.branch;
        for (std::size_t row = 0; row < branch.rows; ++row) {
            DraftLink& link = draft_.links.emplace_back();
            link.id = fmt::format("branch.{}", row + 1);
            link.from = node_of(branch, row, f_bus, "F_BUS");
            link.to = node_of(branch, row, t_bus, "T_BUS");
            link.closed = value(branch, row, br_status, "BR_STATUS") != 0 &&
                          tables_.bus.at(link.from, bus_type) != isolated_bus &&
                          tables_.bus.at(link.to, bus_type) != isolated_bus;
            link.type = branch.at(row, tap) != 0 ? "transformer" : "line";
        }
    }

  private:
    [[noreturn]] void fail(const Matrix& table, std::size_t row, std::string_view cause) const {
        throw InputError({draft_.file, table.lines[row]}, cause);
    }

    double value(const Matrix& table, std::size_t row, int column, std::string_view name) const {
        const double number = table.at(row, column);
        if (std::abs(number) <= limits::quantity) return number;
        fail(table, row, fmt::format("{} is {} after the file's last statement", name, number));
    }

    int node_of(const Matrix& table, std::size_t row, int column, std::string_view name) const {
        const double number = value(table, row, column, name);
        if (const auto found = rows_.find(number); found != rows_.end()) return found->second;
        fail(table, row, fmt::format("{} is {}, which is not in the bus table", name, number));
    }

    const CaseTables& tables_;
    Draft& draft_;
    std::unordered_map<double, int> rows_;  ///< By bus number.
};

/// The oldest transmission cases are in per unit alone, with a base of 0 or 1 kV.
void assume_voltages(Draft& draft) {
    const auto stated = [](const DraftNode& node) { return node.kv > 0 && node.kv != 1; };
    if (std::any_of(draft.nodes.begin(), draft.nodes.end(), stated)) return;
    for (DraftNode& node : draft.nodes) node.kv = 2 * highest_distribution_kv;
    draft.notes.emplace_back("with no base voltages, took the case as a transmission system");
}

}  // namespace

Draft read_matpower(InputFiles& files, const std::filesystem::path& file,
                    const NetworkOptions& /*options*/) {
    Draft draft{.file = file.string()};
    const CaseTables tables = run_case_script(read_text(files, file), draft.file);
    CaseReader reader(tables, draft);
    reader.add_buses();
    reader.add_sources();
    reader.add_branches();
    assume_voltages(draft);
    assign_kinds_by_voltage(draft);

    for (const int line : tables.load_changes) {
        draft.notes.push_back(fmt::format("applied the change to the loads on line {}", line));
    }
    draft.notes.emplace_back(
        "took PD as the demand, from MW to kW, and buses with a generator in "
        "service as sources");
    if (tables.dc_lines > 0) {
        draft.notes.push_back("skipped " + count_of(tables.dc_lines, "DC line"));
    }
    return draft;
}

}  // namespace gridmend
