#include "formats/table.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "formats/limits.hpp"
#include "formats/numerals.hpp"
#include "formats/text.hpp"

namespace gridmend {

namespace {

/// Which decimal marks some numbers can only be read with.
struct MarksSeen {
    bool point = false;
    bool comma = false;

    void add(const Readings& readings) {
        point |= readings.with_point && !readings.with_comma;
        comma |= readings.with_comma && !readings.with_point;
    }
};

std::vector<bool> find_decimal_commas(std::size_t columns, const std::vector<Table::Row>& rows,
                                      bool one_locale) {
    MarksSeen in_table;
    std::vector<MarksSeen> in_column(columns);
    for (const Table::Row& row : rows) {
        for (std::size_t column = 0; column < row.cells.size(); ++column) {
            if (row.cells[column].find_first_of(".,") == std::string::npos) continue;
            const Readings readings = read_numeral(split_unit(row.cells[column]).numeral);
            in_table.add(readings);
            in_column[column].add(readings);
        }
    }
    std::vector<bool> commas;
    for (const MarksSeen& own : in_column) {
        const MarksSeen& seen = own.point || own.comma || !one_locale ? own : in_table;
        commas.push_back(seen.comma && !seen.point);
    }
    return commas;
}

template <class Item>
void keep_marked(std::vector<Item>& items, const std::vector<bool>& marked) {
    std::size_t kept = 0;
    for (std::size_t i = 0; i < items.size(); ++i) {
        if (!marked[i]) continue;
        if (kept < i) items[kept] = std::move(items[i]);
        ++kept;
    }
    items.resize(kept);
}

}  // namespace

bool is_missing(std::string_view text) {
    return text.empty() ||
           (text.size() <= 4 && is_among(lower(text), "na n/a #n/a null none nan - \u2013 \u2014"));
}

std::optional<bool> yes_or_no(std::string_view text) {
    const std::string word = lower(without_footnote_mark(text));
    if (is_among(word, "yes y true t x on 1")) return true;
    if (is_among(word, "no n false f off 0")) return false;
    const Readings readings = read_numeral(word);
    if (word == "1.0" || readings.with_comma == 1) return true;
    if (word == "0.0" || readings.with_comma == 0) return false;
    return std::nullopt;
}

const std::string& Cell::text() const {
    static const std::string nothing;
    const std::vector<std::string>& cells = table_.rows_[row_].cells;
    return column_ && *column_ < cells.size() ? cells[*column_] : nothing;
}

const std::string& Cell::id() const {
    if (text().empty()) fail("");
    if (text().size() > limits::id_bytes) {
        fail(fmt::format("is longer than the limit of {} bytes", limits::id_bytes));
    }
    if (text().find('\0') != std::string::npos) fail("holds a NUL character");
    return text();
}

double Cell::number_in(std::string_view part, double lowest, double highest) const {
    const Readings readings = read_numeral(part);
    if (!readings.with_point && !readings.with_comma) fail("is not a number");
    const double with_point = readings.with_point.value_or(readings.with_comma.value_or(0));
    const double with_comma = readings.with_comma.value_or(with_point);
    if (with_point == with_comma) return with_point;

    // A lone mark before three digits is decimal if it is the column's own mark.
    const bool has_comma = part.find(',') != std::string_view::npos;
    const double decimal = has_comma ? with_comma : with_point;
    const double whole = has_comma ? with_point : with_comma;
    if (has_comma == table_.decimal_comma_[column_.value_or(0)]) return decimal;
    if (whole < lowest || whole > highest) return decimal;
    std::string as_decimal(part);
    as_decimal[as_decimal.find_first_of(".,")] = has_comma ? '.' : ',';
    fail(fmt::format("is ambiguous: the {} may mark thousands or decimals; write {} or {}",
                     has_comma ? "comma" : "point", whole, as_decimal));
}

double Cell::number() const { return number_within(-limits::quantity, limits::quantity); }

double Cell::number_within(double lowest, double highest) const {
    return within(number_in(without_footnote_mark(text()), lowest, highest), lowest, highest);
}

double Cell::within(double value, double lowest, double highest) const {
    if (value < lowest) fail(lowest == 0 ? "is negative" : fmt::format("is below {:g}", lowest));
    if (value > highest) fail(fmt::format("is above {:g}", highest));
    return value;
}

bool Cell::boolean() const {
    if (missing()) return false;
    if (const std::optional<bool> answer = yes_or_no(text())) return *answer;
    fail("is not yes or no (true or false, 1 or 0)");
}

void Cell::fail(std::string_view fault) const {
    const std::string name = column_ ? quote(table_.header()[*column_]) : "a value";
    if (text().empty()) throw InputError(table_.where(row_), name + " is empty");
    throw InputError(table_.where(row_),
                     fmt::format("{} is {}, which {}", name, quote(text()), fault));
}

Table::Table(std::string file, Row header, std::vector<Row> rows, bool one_locale,
             std::vector<std::string> units)
    : file_(std::move(file)),
      header_(std::move(header)),
      rows_(std::move(rows)),
      units_(std::move(units)),
      decimal_comma_(find_decimal_commas(header_.cells.size(), rows_, one_locale)) {
    for (const std::string& name : header_.cells) keys_.push_back(name_key(name));
    units_.resize(keys_.size());
}

std::string Table::heading(int column) const {
    return header()[column] + (units_[column].empty() ? "" : " (" + units_[column] + ")");
}

bool Table::is_blank(int column) const {
    for (int row = 0; row < rows(); ++row) {
        if (!cell(row, column).missing()) return false;
    }
    return true;
}

void Table::keep(const std::vector<bool>& rows, const std::vector<bool>& columns) {
    keep_marked(rows_, rows);
    if (columns.empty()) return;
    for (Row& row : rows_) keep_marked(row.cells, columns);
    keep_marked(header_.cells, columns);
    keep_marked(units_, columns);
    keep_marked(keys_, columns);
    keep_marked(decimal_comma_, columns);
}

Column Table::find_column(const ColumnNames& names) const {
    for (const std::string_view name : names) {
        const std::string key = name_key(name);
        const auto first = std::find(keys_.begin(), keys_.end(), key);
        if (first == keys_.end()) continue;
        const int column = static_cast<int>(first - keys_.begin());
        if (const auto again = std::find(first + 1, keys_.end(), key); again != keys_.end()) {
            throw InputError(
                header_location(),
                fmt::format("the column {} is repeated (columns {} and {}); remove "
                            "or rename one",
                            quote(header()[column]), column + 1, again - keys_.begin() + 1));
        }
        return column;
    }
    return std::nullopt;
}

int Table::column(const ColumnNames& names) const {
    if (const Column found = find_column(names)) return *found;
    throw InputError(header_location(), lacks(names.front()));
}

std::string Table::lacks(std::string_view name) const {
    constexpr std::size_t most_listed = 20;
    std::string listed;
    for (std::size_t i = 0; i < std::min(header().size(), most_listed); ++i) {
        if (i > 0) listed += ", ";
        listed += quote(header()[i]);
    }
    return fmt::format("there is no {} column among {}{}", quote(name), listed,
                       header().size() > most_listed ? ", ..." : "");
}

}  // namespace gridmend
