#include "formats/sheets/remarks.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "formats/limits.hpp"
#include "formats/numerals.hpp"

namespace gridmend {

namespace {

bool is_filled(const std::string& cell) { return !cell.empty(); }

std::string_view first_text(const Table::Row& row) {
    const auto first = std::ranges::find_if(row.cells, is_filled);
    return first == row.cells.end() ? std::string_view() : *first;
}

std::size_t word_count(std::string_view text) { return split(text, " ").size(); }

/// As "* estimated", "(3 rows)", "1) from the meter", "Source: GIS" or "Printed:".
bool is_marked_as_note(std::string_view text) {
    const std::string_view first = text.substr(0, text.find(' '));
    if (first.size() == text.size()) return text.ends_with(':') || text.starts_with('*');
    for (const std::string_view mark :
         {"*", "# ", "//", "(", "[", "\u2020", "\u2021", "\u00b9", "\u00b2", "\u00b3", "\u00a9"}) {
        if (text.starts_with(mark)) return true;
    }
    return first.ends_with(':') || text.ends_with(':') || (first.size() == 2 && first[1] == ')');
}

std::optional<double> amount_in(const std::string& cell) {
    const Readings readings = read_numeral(split_unit(cell).numeral);
    return readings.with_point ? readings.with_point : readings.with_comma;
}

/// Under a table of several columns, and the more so after a gap, a lone cell is a footnote.
bool is_footnote(const Table::Row& row, bool after_gap, std::size_t columns) {
    const auto is_amount = [](const std::string& cell) { return amount_in(cell).has_value(); };
    if (is_prose(row)) return row.spaced || std::ranges::count_if(row.cells, is_amount) < 2;
    if (std::ranges::count_if(row.cells, is_filled) > 1) return false;
    const bool sentence = word_count(first_text(row)) >= 3;
    return columns > 1 ? sentence || after_gap : sentence && after_gap;
}

/// Knows a total by its label or, where that might be a name or is missing, by its sums.
class TotalFinder {
  public:
    explicit TotalFinder(const Table& table) : table_(table) {}

    /// Rows are to be asked about in order.
    bool is_total(int row) {
        const std::vector<std::string>& cells = table_.row(row).cells;
        const std::vector<std::string> words = words_of(first_text(table_.row(row)));
        const auto sums = [](const std::string& word) {
            return is_among(word,
                            "total totals subtotal subtotals sum summe gesamt gesamtergebnis "
                            "totaal totale all overall average mean count");
        };
        const auto adds_nothing = [&](const std::string& word) {
            return sums(word) || is_among(word, "grand sub system network of load demand kw mw");
        };
        if (std::ranges::any_of(words, sums)) {
            return std::ranges::all_of(words, adds_nothing) || holds_a_sum(row);
        }
        const auto is_text = [](const std::string& cell) {
            return is_filled(cell) && !amount_in(cell);
        };
        const auto named =
            std::ranges::find_if(table_.header(), is_filled) - table_.header().begin();
        return named < std::ssize(cells) && cells[named].empty() &&
               std::ranges::none_of(cells, is_text) && holds_a_sum(row);
    }

    /// Sums start again after a total, and leave it out.
    void count_as_total(int row) {
        add_rows_above(row);
        added_ = row + 1;
        since_total_.assign(since_total_.size(), 0);
    }

  private:
    void add_rows_above(int row) {
        since_top_.resize(table_.header().size());
        since_total_.resize(table_.header().size());
        for (; added_ < row; ++added_) {
            const std::vector<std::string>& cells = table_.row(added_).cells;
            for (std::size_t column = 0; column < cells.size(); ++column) {
                const double value = amount_in(cells[column]).value_or(0);
                since_top_[column] += value;
                since_total_[column] += value;
            }
        }
    }

    bool holds_a_sum(int row) {
        constexpr double rounding = 0.005;
        add_rows_above(row);
        const std::vector<std::string>& cells = table_.row(row).cells;
        for (std::size_t column = 0; column < cells.size(); ++column) {
            const double value = amount_in(cells[column]).value_or(0);
            if (value == 0 || value == 1) continue;  // A yes or no proves nothing.
            for (const double sum : {since_top_[column], since_total_[column]}) {
                if (std::abs(value - sum) <= rounding * std::abs(sum)) return true;
            }
        }
        return false;
    }

    const Table& table_;
    int added_ = 0;
    std::vector<double> since_top_;  ///< Per column.
    std::vector<double> since_total_;
};

void note_rows(const Table& table, const std::vector<int>& rows, std::string_view noun,
               Notes& notes) {
    if (rows.empty()) return;
    std::vector<std::string> texts;
    texts.reserve(rows.size());
    for (const int row : rows) texts.emplace_back(first_text(table.row(row)));
    notes.push_back(fmt::format("left out {} at {}", some_of(texts, noun),
                                to_string(table.where(rows.front()))));
}

}  // namespace

bool is_prose(const Table::Row& row) {
    return is_marked_as_note(first_text(row)) || (row.spaced && word_count(first_text(row)) >= 3);
}

void drop_remarks(Table& table, const std::function<bool(int row)>& is_data, Notes& notes) {
    const auto may_go = [&](int row) { return table.shape(row).empty() && !is_data(row); };
    const std::size_t columns = std::ranges::count_if(table.header(), is_filled);

    // The foot of the table is the rows at its end that name nothing.
    int foot = table.rows();
    while (foot > 0 && table.rows() - foot < limits::title_rows && may_go(foot - 1)) --foot;

    TotalFinder finder(table);
    std::vector<int> totals;
    std::vector<int> footnotes;
    std::vector<bool> kept(table.rows(), true);
    bool after_gap = false;
    for (int row = 0; row < table.rows(); ++row) {
        const Table::Row& cells = table.row(row);
        after_gap = row >= foot && row > 0 && (cells.after_gap || (after_gap && !kept[row - 1]));
        const bool alone = std::ranges::count_if(cells.cells, is_filled) == 1;
        if (finder.is_total(row) && may_go(row)) {
            finder.count_as_total(row);
            totals.push_back(row);
        } else if (row >= foot ? is_footnote(cells, after_gap, columns)
                               : alone && is_prose(cells) && may_go(row)) {
            footnotes.push_back(row);
        } else {
            continue;
        }
        kept[row] = false;
    }
    note_rows(table, totals, "total", notes);
    note_rows(table, footnotes, "footnote", notes);
    table.keep(kept);
}

}  // namespace gridmend
