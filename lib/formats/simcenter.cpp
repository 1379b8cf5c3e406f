#include "formats/simcenter.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <limits>

#include "formats/csv.hpp"
#include "formats/table_reader.hpp"
#include "formats/text.hpp"

namespace gridmend {

namespace {

void check_demand(const Table& table, int row) {
    const Cell incomplete = table.cell(row, table.find_column({"Incomplete"}));
    if (incomplete.boolean()) incomplete.fail("marks the class as unusable");
    const Cell type = table.cell(row, table.column({"Demand-Type"}));
    const std::string demand = name_key(type.text());
    if (demand != "peakgroundacceleration" && demand != "pga") {
        type.fail("is not Peak Ground Acceleration");
    }
    const Cell unit = table.cell(row, table.column({"Demand-Unit"}));
    if (lower(unit.text()) != "g") unit.fail("is not g");
}

double positive(const Cell& cell) {
    const double value = cell.number();
    if (value <= 0) cell.fail("is not above 0");
    return value;
}

HeaderTest is_heading() { return is_one_of({"ID", "Demand-Type", "LS1-Family", "LS1-Theta_0"}); }

}  // namespace

SimCenterTable::SimCenterTable(InputFiles& files, const std::filesystem::path& file)
    : SimCenterTable(
          read_sheet(files, file, is_heading(), "fragility fragilities").table(is_heading())) {}

SimCenterTable::SimCenterTable(std::string_view text, const std::string& file)
    : SimCenterTable(parse_csv(text, file, is_heading())) {}

SimCenterTable::SimCenterTable(Table table) : table_(std::move(table)) {
    const int id = table_.column({"ID"});
    for (int row = 0; row < table_.rows(); ++row) names_.push_back(table_.cell(row, id).text());
}

std::optional<Fragility> SimCenterTable::find(const std::string& name) const {
    const auto same = [wanted = lower(name)](const std::string& id) { return lower(id) == wanted; };
    const auto first = std::ranges::find_if(names_, same);
    if (first == names_.end()) return std::nullopt;
    if (const auto again = std::find_if(first + 1, names_.end(), same); again != names_.end()) {
        throw InputError(table_.where(static_cast<int>(again - names_.begin())),
                         quote(name) + " is listed twice");
    }
    const int row = static_cast<int>(first - names_.begin());
    check_demand(table_, row);
    const auto cell = [&](int state, std::string_view part) {
        return table_.cell(row, table_.find_column({fmt::format("LS{}-{}", state + 1, part)}));
    };

    // A limit state that is left out is never reached.
    Fragility fragility{.beta = {1, 1, 1, 1}};
    fragility.median.fill(std::numeric_limits<double>::infinity());
    const int states = static_cast<int>(fragility.median.size());
    for (int state = 0; state <= states; ++state) {
        const Cell family = cell(state, "Family");
        if (state > 0 && family.missing() && cell(state, "Theta_0").missing()) continue;
        if (state == states) family.fail("is one limit state more than the four that we model");
        if (lower(family.text()) != "lognormal") family.fail("is not lognormal");
        if (state > 0 && cell(state - 1, "Family").missing()) family.fail("follows an empty state");
        const Cell weights = cell(state, "DamageStateWeights");
        if (!weights.missing()) weights.fail("splits a limit state, and we model one damage state");
        fragility.median[state] = positive(cell(state, "Theta_0"));
        fragility.beta[state] = positive(cell(state, "Theta_1"));
    }
    return fragility;
}

}  // namespace gridmend
