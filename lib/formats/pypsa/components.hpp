#pragma once

#include <filesystem>
#include <optional>
#include <string>
#include <unordered_map>

#include "formats/input_files.hpp"
#include "formats/table.hpp"

namespace gridmend::pypsa {

/// The folder's file of this name, in any letter case.
std::optional<std::filesystem::path> find_file(InputFiles& files,
                                               const std::filesystem::path& folder,
                                               std::string_view name);

/// The table of one type of component, such as "lines". PyPSA leaves out a table with no rows, and
/// a column that has only its default.
class Components {
  public:
    Components(InputFiles& files, const std::filesystem::path& folder, std::string_view list);

    int rows() const { return table_.rows(); }
    bool has(std::string_view attribute) const { return column(attribute).has_value(); }
    const std::string& name(int row) const { return table_.cell(row, names_).text(); }
    std::optional<int> find(const std::string& name) const;

    Cell cell(int row, std::string_view attribute) const;
    double number(int row, std::string_view attribute, double fallback) const;
    bool is_active(int row) const;

    /// As it stands, or as an optimisation extended it. `attribute` is "p_nom" or "s_nom".
    double capacity(int row, const std::string& attribute) const;

    /// Whether it is only an option for an optimisation to build.
    bool is_unbuilt(int row, const std::string& attribute) const;

    /// The row of `buses` that the attribute names.
    int bus(int row, std::string_view attribute, const Components& buses) const;

  private:
    Column column(std::string_view attribute) const;

    Table table_;
    Column names_;
    std::unordered_map<std::string, int> rows_;                ///< By name.
    mutable std::unordered_map<std::string, Column> columns_;  ///< Those asked for so far.
};

/// An attribute that varies in time, with a row for each snapshot and a column for each component
/// that has one. It takes the place of their static values.
class Series {
  public:
    /// `name` is the file's, such as "loads-p_set.csv". There are no snapshots if it is missing.
    Series(InputFiles& files, const std::filesystem::path& folder, std::string_view name,
           const Components& components);

    int snapshots() const { return table_.rows(); }
    const std::string& label(int snapshot) const { return table_.cell(snapshot, 0).text(); }

    /// Nothing where the static value holds.
    std::optional<double> at(int snapshot, int component) const;

    bool is_ever_positive(int component) const;

    /// The columns that name no component.
    const std::vector<std::string>& strays() const { return strays_; }

  private:
    Table table_;
    std::vector<Column> columns_;  ///< Per component.
    std::vector<std::string> strays_;
};

}  // namespace gridmend::pypsa
