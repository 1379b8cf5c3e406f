#include <algorithm>
#include <array>
#include <set>

#include "formats/numerals.hpp"
#include "formats/sheets/grid_builder.hpp"
#include "formats/sheets/workbook.hpp"
#include "formats/sheets/workbook_xml.hpp"

namespace gridmend {

namespace {

/// Beyond any table, and far from overflow.
std::int64_t count_in(pugi::xml_node node, std::string_view name) {
    return std::clamp(xml::attribute(node, name).as_int(1), 1, 1 << 24);
}

void append_spans(pugi::xml_node parent, int depth, std::string& text) {
    for (const pugi::xml_node node : parent) {
        const std::string_view name = xml::local(node.name());
        if (node.type() != pugi::node_element) {
            text += node.value();
        } else if (name == "s") {
            text.append(std::min<std::int64_t>(count_in(node, "c"), 16), ' ');
        } else if (name == "tab" || name == "line-break") {
            text += name == "tab" ? '\t' : '\n';
        } else if (depth < limits::nesting) {
            append_spans(node, depth + 1, text);
        }
    }
}

/// Its paragraphs, without any comment.
std::string shown_text(pugi::xml_node cell) {
    std::string text;
    for (const pugi::xml_node paragraph : xml::children(cell, "p")) {
        if (!text.empty()) text += '\n';
        append_spans(paragraph, 0, text);
    }
    return as_utf8(text);
}

/// From ISO 8601's "P1DT06H30M00S".
std::optional<double> days_in_period(std::string_view period) {
    constexpr std::array<std::pair<char, double>, 4> per_day = {
        {{'D', 1}, {'H', 24}, {'M', 24 * 60}, {'S', 24 * 3600}}};
    if (!period.starts_with('P')) return std::nullopt;
    double days = 0;
    for (const auto& [letter, count] : per_day) {
        period.remove_prefix(std::min(period.find_first_not_of("PT"), period.size()));
        const std::size_t end = period.find(letter);
        if (end == std::string_view::npos) continue;
        const std::optional<double> number = parse_number(period.substr(0, end));
        if (!number) return std::nullopt;
        days += *number / count;
        period.remove_prefix(end + 1);
    }
    return days;
}

std::string ods_cell_text(pugi::xml_node cell) {
    const std::string_view type = xml::value(cell, "value-type");
    std::string shown = shown_text(cell);
    if (shown.starts_with('#') || shown.starts_with("Err:")) return shown;
    if (const std::optional<double> number = parse_number(xml::value(cell, "value"))) {
        const bool padded = shown.find_first_not_of("0123456789") == std::string::npos;
        return as_shown(*number, padded ? shown.size() : 0, split_unit(shown).unit);
    }
    if (const auto days = days_in_period(xml::value(cell, "time-value"))) return as_duration(*days);
    if (type == "boolean") return as_utf8(xml::value(cell, "boolean-value"));
    if (type == "date") return as_utf8(xml::value(cell, "date-value"));
    if (type.empty() && xml::child(cell, "p").empty()) return as_utf8(xml::value(cell, "formula"));
    return shown.empty() ? as_utf8(xml::value(cell, "string-value")) : shown;
}

class OdsSheetReader {
  public:
    explicit OdsSheetReader(const std::string& name) : grid_(name) {}

    std::vector<Table::Row> read(pugi::xml_node table) {
        add_rows(table, 0);
        for (const auto& [line, column, last] : merged_) grid_.merge_down(line, column, last);
        return grid_.finish();
    }

  private:
    struct Run {
        std::int64_t column = 0;
        std::int64_t count = 0;
        std::string text;
    };

    /// Rows may stand in groups, as those do that are repeated on each printed page.
    void add_rows(pugi::xml_node parent, int depth) {
        for (const pugi::xml_node node : parent) {
            const std::string_view name = xml::local(node.name());
            if (name == "table-row") {
                add_row(node);
            } else if (is_among(name, "table-rows table-header-rows table-row-group") &&
                       depth < limits::nesting) {
                add_rows(node, depth + 1);
            }
        }
    }

    /// A sheet ends in empty cells and rows that are repeated a million times, which cost nothing.
    void add_row(pugi::xml_node row) {
        std::vector<Run> runs;
        std::int64_t column = 0;
        for (const pugi::xml_node cell : row) {
            if (!xml::local(cell.name()).ends_with("table-cell")) continue;
            const std::int64_t count = count_in(cell, "number-columns-repeated");
            const std::string text(trim(ods_cell_text(cell)));
            if (!text.empty() && xml::local(cell.name()) == "table-cell") {
                runs.push_back({column, count, text});
                const std::int64_t below = count_in(cell, "number-rows-spanned") - 1;
                if (below > 0) merged_.push_back({line_, column, line_ + below});
            }
            column += count;
        }
        const std::int64_t end = line_ + count_in(row, "number-rows-repeated");
        for (; line_ < end && !runs.empty(); ++line_) {
            for (const Run& run : runs) {
                for (int i = 0; i < run.count; ++i) grid_.set(line_, run.column + i, run.text);
            }
        }
        line_ = end;
    }

    GridBuilder grid_;
    std::int64_t line_ = 1;
    std::vector<std::array<std::int64_t, 3>> merged_;  ///< Line, column and last line.
};

std::set<std::string_view> hidden_styles(pugi::xml_node content) {
    std::set<std::string_view> names;
    for (const auto style : xml::children(xml::child(content, "automatic-styles"), "style")) {
        if (xml::value(xml::child(style, "table-properties"), "display") == "false") {
            names.insert(xml::value(style, "name"));
        }
    }
    return names;
}

}  // namespace

std::vector<Sheet> parse_ods(const Members& members, const std::string& file) {
    const pugi::xml_document document = xml::parse(members, "content.xml", file);
    const pugi::xml_node content = document.document_element();
    const pugi::xml_node spreadsheet = xml::child(xml::child(content, "body"), "spreadsheet");
    if (!spreadsheet) throw InputError({file}, "this document is not a spreadsheet");
    const std::set<std::string_view> hidden = hidden_styles(content);
    std::vector<Sheet> sheets;
    for (const pugi::xml_node table : xml::children(spreadsheet, "table")) {
        const std::string title = as_utf8(xml::value(table, "name"));
        const std::string name = sheet_name(file, title);
        sheets.push_back({name, title, OdsSheetReader(name).read(table),
                          hidden.contains(xml::value(table, "style-name"))});
    }
    return sheets;
}

}  // namespace gridmend
