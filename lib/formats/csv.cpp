#include "formats/csv.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <set>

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
        while (row.cells.empty() && !rest_.empty()) {
            row.line = line_;
            do {
                std::string cell = next_cell();
                if (row.cells.size() <= limits::columns) row.cells.push_back(std::move(cell));
            } while (take(stops_[0]));
            line_ += take('\n');
            while (!row.cells.empty() && row.cells.back().empty()) row.cells.pop_back();
        }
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

    std::string_view take_until(std::string_view stops) {
        const std::string_view taken = rest_.substr(0, rest_.find_first_of(stops));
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
    int header_line = 0;
    std::pair<std::size_t, std::size_t> score;  ///< Expected names shown, then cells if none is.
};

Layout find_layout(std::string_view text, const ColumnNames& expected) {
    std::set<std::string> keys;
    for (const std::string_view name : expected) keys.insert(name_key(name));
    Layout best;
    for (const char delimiter : delimiters) {
        RowReader reader(text, delimiter);
        for (std::size_t i = 0; i <= limits::title_rows; ++i) {
            const Table::Row row = reader.next();
            std::set<std::string> shown;
            for (const std::string& cell : row.cells) {
                if (keys.contains(name_key(cell))) shown.insert(name_key(cell));
            }
            const std::pair score(shown.size(), shown.empty() ? row.cells.size() : 0);
            if (score > best.score) best = {delimiter, row.line, score};
        }
    }
    return best;
}

void check_width(const Table::Row& row, const Table::Row& header, const std::string& file) {
    if (row.cells.size() <= header.cells.size()) return;
    throw InputError({file, row.line},
                     fmt::format("the row has {} values under a header of {}; a value that holds "
                                 "the delimiter, such as 1,234, needs quotes",
                                 row.cells.size(), header.cells.size()));
}

}  // namespace

Table parse_csv(std::string_view text, const std::string& file, const ColumnNames& expected) {
    const Layout layout = find_layout(text, expected);
    if (layout.header_line == 0) throw InputError({file}, "the file is empty");
    RowReader reader(text, layout.delimiter);
    Table::Row header;
    while (header.line < layout.header_line) header = reader.next();
    if (header.cells.size() > limits::columns) {
        throw InputError({file, header.line},
                         fmt::format("more columns than the limit of {}", limits::columns));
    }

    std::vector<Table::Row> rows;
    std::size_t cells = 0;
    for (Table::Row row; !(row = reader.next()).cells.empty() && reader.open_quote() == 0;) {
        if (row.cells == header.cells) continue;  // Two exports, pasted one under the other.
        check_width(row, header, file);
        cells += row.cells.size();
        if (cells > limits::cells || rows.size() == limits::links) {
            throw InputError({file, row.line},
                             fmt::format("the table passes the limit of {} rows or {} cells",
                                         limits::links, limits::cells));
        }
        rows.push_back(std::move(row));
    }
    if (reader.open_quote() > 0) {
        throw InputError({file, reader.open_quote()}, "a quote opens here and is never closed");
    }
    return {file, std::move(header), std::move(rows), layout.delimiter != ','};
}

Table read_csv(InputFiles& files, const std::filesystem::path& file, const ColumnNames& expected) {
    return parse_csv(read_text(files, file), file.string(), expected);
}

bool has_header(std::string_view text, const ColumnNames& expected, std::size_t count) {
    return find_layout(text, expected).score.first >= count;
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
