#include "formats/pypsa/components.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <utility>

#include "formats/csv.hpp"
#include "formats/text.hpp"

namespace gridmend::pypsa {

namespace fs = std::filesystem;

namespace {

Table read_if_there(InputFiles& files, const fs::path& folder, std::string_view name,
                    const ColumnNames& expected) {
    const std::optional<fs::path> file = find_file(files, folder, name);
    return file ? read_csv(files, *file, expected) : Table(folder / name, {}, {});
}

/// PyPSA takes the first column, which it heads with "name", nothing, or a type such as "Bus".
Column names_column(const Table& table) {
    const std::string first = table.header().empty() ? "" : name_key(table.header().front());
    if (first.empty() || is_among(first, "line transformer link load generator")) return 0;
    return table.find_column({"name"}).value_or(0);
}

/// A name that is a number cannot tell a header from a row. With no other, the header is the first
/// of the widest rows.
ColumnNames telling_names(const Components& components) {
    ColumnNames names;
    for (int row = 0; row < components.rows(); ++row) {
        const std::string& name = components.name(row);
        if (name_key(name).find_first_not_of("0123456789e") != name.npos) names.push_back(name);
    }
    return names;
}

}  // namespace

std::optional<fs::path> find_file(InputFiles& files, const fs::path& folder,
                                  std::string_view name) {
    std::optional<fs::path> found;
    for (const std::string& entry : files.list(folder).value_or(std::vector<std::string>())) {
        if (entry == name || (!found && lower(plain_name(entry).string()) == name))
            found = folder / entry;
    }
    return found;
}

Components::Components(InputFiles& files, const fs::path& folder, std::string_view list)
    : table_(read_if_there(files, folder, fmt::format("{}.csv", list),
                           {"name", "bus", "bus0", "bus1", "v_nom", "p_set", "p_nom", "carrier"})),
      names_(names_column(table_)) {
    for (int row = 0; row < rows(); ++row) {
        const Cell own = table_.cell(row, names_);
        if (const auto [first, is_new] = rows_.emplace(own.id(), row); !is_new) {
            own.fail(fmt::format("is already on line {}", table_.where(first->second).line));
        }
    }
}

std::optional<int> Components::find(const std::string& name) const {
    const auto found = rows_.find(name);
    return found == rows_.end() ? std::nullopt : std::optional(found->second);
}

Column Components::column(std::string_view attribute) const {
    const auto [entry, is_new] = columns_.try_emplace(std::string(attribute));
    if (is_new) entry->second = table_.find_column({attribute});
    return entry->second;
}

Cell Components::cell(int row, std::string_view attribute) const {
    return table_.cell(row, column(attribute));
}

double Components::number(int row, std::string_view attribute, double fallback) const {
    const Cell value = cell(row, attribute);
    return value.missing() ? fallback : value.number();
}

bool Components::is_active(int row) const {
    const Cell active = cell(row, "active");
    return active.missing() || active.boolean();
}

double Components::capacity(int row, const std::string& attribute) const {
    const auto size = [&](const std::string& name) {
        return lower(cell(row, name).text()) == "inf" ? INFINITY : number(row, name, 0);
    };
    return std::max(size(attribute), size(attribute + "_opt"));
}

bool Components::is_unbuilt(int row, const std::string& attribute) const {
    return cell(row, attribute + "_extendable").boolean() && capacity(row, attribute) <= 0;
}

int Components::bus(int row, std::string_view attribute, const Components& buses) const {
    if (!has(attribute)) throw InputError(table_.header_location(), table_.lacks(attribute));
    const Cell value = cell(row, attribute);
    if (const std::optional<int> found = buses.find(value.text())) return *found;
    value.fail("is not in buses.csv");
}

Series::Series(InputFiles& files, const fs::path& folder, std::string_view name,
               const Components& components)
    : table_(read_if_there(files, folder, name, telling_names(components))),
      columns_(components.rows()) {
    for (int column = 1; column < table_.header().size(); ++column) {
        const std::string& heading = table_.header()[column];
        if (const std::optional<int> component = components.find(heading); !component) {
            if (!is_among(heading, "snapshot period timestep")) strays_.push_back(heading);
        } else if (std::exchange(columns_[*component], column)) {
            throw InputError(table_.header_location(),
                             "the column " + quote(heading) + " is repeated");
        }
    }
    const auto is_found = [](Column column) { return column.has_value(); };
    if (!strays_.empty() && std::none_of(columns_.begin(), columns_.end(), is_found)) {
        throw InputError(table_.header_location(),
                         fmt::format("no column has the name of a row in {}.csv",
                                     name.substr(0, name.find('-'))));
    }
}

std::optional<double> Series::at(int snapshot, int component) const {
    if (snapshot >= snapshots()) return std::nullopt;
    const Cell cell = table_.cell(snapshot, columns_[component]);
    return cell.missing() ? std::nullopt : std::optional(cell.number());
}

bool Series::is_ever_positive(int component) const {
    for (int snapshot = 0; snapshot < snapshots() && columns_[component]; ++snapshot) {
        if (at(snapshot, component).value_or(0) > 0) return true;
    }
    return false;
}

}  // namespace gridmend::pypsa
