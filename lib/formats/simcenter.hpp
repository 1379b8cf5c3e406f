#pragma once

#include <filesystem>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "formats/input_files.hpp"
#include "formats/table.hpp"
#include "network/fragility.hpp"

namespace gridmend {

/// A table of fragility classes in the layout of the NHERI SimCenter's damage and loss library.
/// Such tables hold all sorts of assets, so a row is only judged when it is asked for.
class SimCenterTable {
  public:
    /// Throws InputError.
    SimCenterTable(InputFiles& files, const std::filesystem::path& file);

    /// `text` is CSV in UTF-8, and `file` names it in messages.
    SimCenterTable(std::string_view text, const std::string& file);

    const std::vector<std::string>& names() const { return names_; }

    /// Nothing if there is no such class. Throws InputError unless its row gives one to four
    /// lognormal limit states of peak ground acceleration.
    std::optional<Fragility> find(const std::string& name) const;

  private:
    explicit SimCenterTable(Table table);

    Table table_;
    std::vector<std::string> names_;  ///< Per row.
};

}  // namespace gridmend
