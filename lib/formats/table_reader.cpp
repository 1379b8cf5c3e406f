#include "formats/table_reader.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "formats/main_file.hpp"
#include "formats/text.hpp"

namespace gridmend {

namespace fs = std::filesystem;

namespace {

/// Keeps the items with the highest score.
template <class Item, class Score>
void keep_best(std::vector<Item>& items, Score score) {
    std::vector<std::size_t> scores(items.size());
    std::ranges::transform(items, scores.begin(), score);
    const auto best = std::ranges::max_element(scores);
    std::vector<Item> kept;
    for (std::size_t i = 0; i < items.size(); ++i) {
        if (scores[i] == *best) kept.push_back(std::move(items[i]));
    }
    items = std::move(kept);
}

}  // namespace

Sheet read_sheet(InputFiles& files, const fs::path& path, const HeaderTest& is_expected,
                 std::string_view titles) {
    const auto tables = [&](const fs::path& folder, const std::vector<std::string>& names) {
        std::vector<fs::path> found;
        for (const std::string& name : names) {
            if (is_named_as_table(name) && !is_titled(name, "readme"))
                found.push_back(folder / name);
        }
        keep_best(found,
                  [&](const fs::path& file) { return is_titled(file.stem().string(), titles); });
        return found;
    };
    const fs::path file = find_main_file(files, path, tables, "table");
    std::vector<Sheet> sheets = read_sheets(files, file);
    if (sheets.size() > 1) {
        keep_best(sheets, [&](const Sheet& sheet) { return sheet.shows(is_expected) > 0; });
        keep_best(sheets, [&](const Sheet& sheet) { return is_titled(sheet.title, titles); });
        keep_best(sheets, [&](const Sheet& sheet) { return sheet.shows(is_expected) > 1; });
    }
    if (sheets.size() == 1) return std::move(sheets.front());
    std::vector<std::string> names(sheets.size());
    std::ranges::transform(sheets, names.begin(), &Sheet::title);
    throw InputError({file.string()},
                     fmt::format("there are {}; name one, as in {}",
                                 some_of(names, "possible sheet"), quote(sheets.front().name)));
}

}  // namespace gridmend
