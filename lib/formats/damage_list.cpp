#include "formats/damage_list.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "formats/csv.hpp"
#include "formats/id_index.hpp"
#include "formats/numerals.hpp"
#include "formats/text.hpp"

namespace gridmend {

namespace {

const ColumnNames id_names = {"id", "component", "component id", "asset id", "asset", "name"};
const ColumnNames state_names = {"state", "damage state", "damage", "ds", "damage level"};
const ColumnNames days_names = {"days", "repair days", "expected days", "work days"};
const ColumnNames progress_names = {"in_progress", "work in progress", "started"};

constexpr double fewest_days = 1e-6;
constexpr double most_days = 1e6;

ColumnNames all_names() {
    ColumnNames all;
    for (const ColumnNames* names : {&id_names, &state_names, &days_names, &progress_names}) {
        all.insert(all.end(), names->begin(), names->end());
    }
    return all;
}

/// The component that each row names.
std::vector<int> listed_components(const Table& table, const Network& network) {
    IdIndex ids;
    for (int i = 0; i < network.components().size(); ++i) ids.add(network.component_id(i));
    const int column = table.column(id_names);
    std::vector<int> line_of(network.components().size());
    std::vector<int> components;
    for (int row = 0; row < table.rows(); ++row) {
        const Cell cell = table.cell(row, column);
        const std::optional<int> component = ids.find(cell.id());
        if (!component) {
            const auto named = [&](const auto& element) { return element.id == cell.text(); };
            if (std::any_of(network.nodes().begin(), network.nodes().end(), named) ||
                std::any_of(network.links().begin(), network.links().end(), named)) {
                cell.fail("has no kind in the network, so it cannot be damaged");
            }
            cell.fail("is not a component of the network" + ids.suggest(cell.text()));
        }
        if (line_of[*component] > 0) {
            cell.fail(fmt::format("is already on line {}", line_of[*component]));
        }
        line_of[*component] = table.where(row).line;
        components.push_back(*component);
    }
    return components;
}

DamageState read_state(const Cell& cell) {
    const std::vector<ColumnNames> spellings = {{"undamaged", "none", "no", "intact", "ds0"},
                                                {"minor", "slight", "ds1"},
                                                {"moderate", "ds2"},
                                                {"extensive", "ds3"},
                                                {"complete", "ds4"}};
    std::string word = name_key(cell.text());
    if (word.ends_with("damage")) word.resize(word.size() - std::string_view("damage").size());
    const Readings numeral = read_numeral(cell.text());
    const std::optional<double> number =
        numeral.with_point ? numeral.with_point : numeral.with_comma;
    std::vector<std::string> choices;
    for (int state = 0; state < spellings.size(); ++state) {
        const ColumnNames& words = spellings[state];
        if (number == state || std::find(words.begin(), words.end(), word) != words.end()) {
            return static_cast<DamageState>(state);
        }
        choices.emplace_back(words.front());
    }
    cell.fail("is not undamaged, minor, moderate, extensive, complete or 0 to 4" +
              suggestion(cell.text(), choices));
}

}  // namespace

std::vector<DamageRow> read_damage(InputFiles& files, const std::filesystem::path& file,
                                   const Network& network) {
    const Table table = read_csv(files, file, all_names());
    const std::vector<int> components = listed_components(table, network);
    const int state = table.column(state_names);
    const Column days = table.find_column(days_names);
    const Column in_progress = table.find_column(progress_names);

    std::vector<DamageRow> rows;
    for (int row = 0; row < table.rows(); ++row) {
        DamageRow damage{.component = components[row],
                         .state = read_state(table.cell(row, state)),
                         .where = table.where(row)};
        // A row changed to "undamaged" after its repair may keep its other values.
        if (damage.state != DamageState::undamaged) {
            if (const Cell work = table.cell(row, days); !work.missing()) {
                if (work.number() <= 0) work.fail("is not above 0; finished work is \"undamaged\"");
                damage.days = work.number_within(fewest_days, most_days);
            }
            damage.in_progress = table.cell(row, in_progress).boolean();
        }
        rows.push_back(std::move(damage));
    }
    return rows;
}

std::vector<int> read_priority(InputFiles& files, const std::filesystem::path& file,
                               const Network& network) {
    return listed_components(read_csv(files, file, all_names()), network);
}

}  // namespace gridmend
