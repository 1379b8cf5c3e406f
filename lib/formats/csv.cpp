#include "formats/csv.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>

#include "formats/limits.hpp"
#include "formats/text.hpp"

namespace gridmend {

namespace {

constexpr std::string_view delimiters = ",;\t|";

/// Apostrophes in front are passed over, so that guarding such a text can be undone too.
bool looks_like_a_formula(std::string_view text) {
    const std::size_t first = text.find_first_not_of('\'');
    return first != std::string_view::npos &&
           std::string_view("=+-@\t\r\n").find(text[first]) != std::string_view::npos;
}

/// Splits text into rows, as RFC 4180 does, less the empty ones.
class RowReader {
  public:
    RowReader(std::string_view text, char delimiter) : rest_(text), stops_{delimiter, '\n'} {}

    /// The next row without its empty last cells. It has no cells at the end of the text.
    Table::Row next() {
        Table::Row row;
        for (const int start = line_; row.cells.empty() && !rest_.empty();) {
            row.line = line_;
            row.after_gap = line_ > start;
            row.spaced = true;
            do {
                row.spaced &= row.cells.empty() || at_blank();
                std::string cell = next_cell();
                if (row.cells.size() <= limits::columns) row.cells.push_back(std::move(cell));
            } while (take(stops_[0]));
            line_ += take('\n');
            while (!row.cells.empty() && row.cells.back().empty()) row.cells.pop_back();
        }
        row.spaced &= row.cells.size() > 1;
        return row;
    }

    /// The line of a quote that was never closed, or 0.
    int open_quote() const { return open_quote_; }

  private:
    bool take(char c) {
        if (!rest_.starts_with(c)) return false;
        rest_.remove_prefix(1);
        return true;
    }

    /// Whether the next cell is empty, or starts with a blank.
    bool at_blank() const {
        return rest_.empty() || rest_[0] == ' ' || stops_.find(rest_[0]) != std::string::npos;
    }

    std::string_view take_until(std::string_view stops) {
        const std::string_view taken(rest_.begin(), std::ranges::find_first_of(rest_, stops));
        rest_.remove_prefix(taken.size());
        return taken;
    }

    std::string take_quoted() {
        std::string cell;
        for (;; cell += '"') {
            cell += take_until("\"");
            if (!take('"')) open_quote_ = line_;
            if (!take('"')) break;
        }
        line_ += static_cast<int>(std::count(cell.begin(), cell.end(), '\n'));
        return cell;
    }

    std::string next_cell() {
        while (take(' ')) continue;
        std::string cell = take('"') ? take_quoted() : "";
        cell += take_until(stops_);
        std::string_view text = trim(cell);
        if (text.starts_with('\'') && looks_like_a_formula(text)) text.remove_prefix(1);
        return std::string(text);
    }

    std::string_view rest_;
    std::string stops_;
    int line_ = 1;
    int open_quote_ = 0;
};

struct Layout {
    char delimiter = ',';
    HeaderRow header;
    std::size_t cells = 0;  ///< Of the header. Under the wrong delimiter, ";name" shows a name too.
};

Layout find_layout(std::string_view text, const HeaderTest& is_expected) {
    Layout best;
    for (const char delimiter : delimiters) {
        if (delimiter != ',' && text.find(delimiter) == std::string_view::npos) continue;
        RowReader reader(text, delimiter);
        std::vector<Table::Row> top(limits::title_rows + 1);
        for (Table::Row& row : top) row = reader.next();
        const HeaderRow header = find_header(top, is_expected);
        const std::size_t cells = top[header.row].cells.size();
        if (header.beats(best.header) || (!best.header.beats(header) && cells > best.cells)) {
            best = {delimiter, header, cells};
        }
    }
    return best;
}

}  // namespace

Table parse_csv(std::string_view text, const std::string& file, const HeaderTest& is_expected) {
    const Layout layout = find_layout(text, is_expected);
    if (!layout.header.beats({})) throw InputError({file}, "the file is empty");
    RowReader reader(text, layout.delimiter);
    Table::Row header;
    for (std::size_t row = 0; row <= layout.header.row; ++row) header = reader.next();

    std::vector<Table::Row> rows;
    std::size_t cells = 0;
    for (Table::Row row; !(row = reader.next()).cells.empty() && reader.open_quote() == 0;) {
        cells += row.cells.size();
        check_table_size({file, row.line}, rows.size() + 1, cells);
        rows.push_back(std::move(row));
    }
    if (reader.open_quote() > 0) {
        throw InputError({file, reader.open_quote()}, "a quote opens here and is never closed");
    }
    return table_under(file, std::move(header), std::move(rows), layout.delimiter != ',');
}

Table parse_csv(std::string_view text, const std::string& file, const ColumnNames& expected) {
    return parse_csv(text, file, is_one_of(expected));
}

Table read_csv(InputFiles& files, const std::filesystem::path& file, const ColumnNames& expected) {
    return parse_csv(read_text(files, file), file.string(), expected);
}

std::size_t names_shown(std::string_view text, const HeaderTest& is_expected) {
    return find_layout(text, is_expected).header.shown;
}

std::string csv_text(std::string_view text) {
    std::string cell = looks_like_a_formula(text) ? "'" : "";
    const bool quoted = text.find_first_of(",;\t|\"\n\r") != std::string_view::npos;
    for (const char c : text) cell.append(c == '"' ? 2 : 1, c);
    return quoted ? '"' + cell + '"' : cell;
}

std::string csv_line(const std::vector<std::string>& cells) {
    return fmt::format("{}\n", fmt::join(cells, ","));
}

}  // namespace gridmend
