#include <fmt/format.h>

#include <algorithm>
#include <cctype>
#include <chrono>
#include <cmath>

#include "formats/sheets/grid_builder.hpp"
#include "formats/sheets/workbook.hpp"
#include "formats/sheets/workbook_xml.hpp"

namespace gridmend {

namespace {

/// What a cell's number format says about its value.
struct NumberFormat {
    bool is_date = false;
    bool is_duration = false;
    std::size_t least_digits = 0;
    std::string suffix;
};

/// From a format code such as `000`, `0.0 "kW"`, `[h]:mm` or `yyyy-mm-dd`.
NumberFormat parse_number_format(std::string_view code) {
    NumberFormat format;
    std::string symbols;
    for (std::size_t at = 0; at < code.size() && code[at] != ';'; ++at) {
        if (code[at] == '"' || code[at] == '[') {
            const std::size_t end =
                std::min(code.find(code[at] == '"' ? '"' : ']', at + 1), code.size());
            const std::string_view inside = code.substr(at + 1, end - at - 1);
            if (code[at] == '"') format.suffix += inside;
            if (code[at] == '[' && is_among(lower(inside), "h hh m mm s ss")) symbols += 'h';
            at = end;
        } else if (code[at] == '\\') {
            format.suffix += code.substr(++at, 1);
        } else if (code[at] == '_' || code[at] == '*') {
            ++at;  // Padding.
        } else {
            symbols += lower(code.substr(at, 1));
        }
    }
    if (symbols.find("general") != std::string::npos) return format;
    format.is_date = symbols.find_first_of("yd") != std::string::npos;
    format.is_duration = !format.is_date && symbols.find_first_of("hs") != std::string::npos;
    if (symbols.find_first_not_of('0') == std::string::npos) format.least_digits = symbols.size();
    return format;
}

/// ECMA-376, part 1, 18.8.30.
NumberFormat built_in_format(int id) {
    return {.is_date = (id >= 14 && id <= 17) || id == 22,
            .is_duration = (id >= 18 && id <= 21) || (id >= 45 && id <= 47)};
}

/// The runs of a string, without its phonetic guides.
std::string string_item(pugi::xml_node item) {
    std::string text = xml::child(item, "t").text().get();
    for (const pugi::xml_node run : xml::children(item, "r"))
        text += xml::child(run, "t").text().get();
    return as_utf8(replaced(text, "_x000D_", ""));
}

struct CellPlace {
    std::int64_t line = 0;
    std::int64_t column = -1;
};

/// From "B14".
CellPlace parse_cell_place(std::string_view reference) {
    CellPlace place;
    for (const unsigned char c : reference.substr(0, 11)) {
        if (std::isupper(c) != 0) place.column = 26 * (place.column + 1) + (c - 'A');
        if (std::isdigit(c) != 0) place.line = 10 * place.line + (c - '0');
    }
    return place;
}

class XlsxReader {
  public:
    XlsxReader(const Members& members, const std::string& file) : members_(members), file_(file) {
        const pugi::xml_document relations =
            xml::parse(members, "xl/_rels/workbook.xml.rels", file);
        for (const pugi::xml_node node :
             xml::children(relations.document_element(), "Relationship")) {
            const std::string target(xml::value(node, "Target"));
            const std::string member = target.starts_with('/') ? target.substr(1) : "xl/" + target;
            targets_[std::string(xml::value(node, "Id"))] = member;
            if (xml::value(node, "Type").ends_with("/sharedStrings")) read_strings(member);
            if (xml::value(node, "Type").ends_with("/styles")) read_formats(member);
        }
    }

    std::vector<Sheet> read() {
        const pugi::xml_document document = xml::parse(members_, "xl/workbook.xml", file_);
        const pugi::xml_node workbook = document.document_element();
        from_1904_ = xml::attribute(xml::child(workbook, "workbookPr"), "date1904").as_bool();
        std::vector<Sheet> sheets;
        for (const pugi::xml_node node : xml::children(xml::child(workbook, "sheets"), "sheet")) {
            const std::string title = as_utf8(xml::value(node, "name"));
            const std::string name = sheet_name(file_, title);
            const auto member = targets_.extract(std::string(xml::value(node, "id")));
            if (!member || !members_.contains(member.mapped())) {
                throw InputError({name}, "the workbook is damaged: this sheet is not in it");
            }
            sheets.push_back({name, title, read_grid(member.mapped(), name),
                              is_among(xml::value(node, "state"), "hidden veryHidden")});
        }
        return sheets;
    }

  private:
    void read_strings(const std::string& member) {
        const pugi::xml_document document = xml::parse(members_, member, file_);
        strings_.clear();
        for (const pugi::xml_node item : xml::children(document.document_element(), "si")) {
            strings_.push_back(string_item(item));
        }
    }

    void read_formats(const std::string& member) {
        const pugi::xml_document document = xml::parse(members_, member, file_);
        const pugi::xml_node styles = document.document_element();
        std::map<int, NumberFormat> own;
        for (const pugi::xml_node node : xml::children(xml::child(styles, "numFmts"), "numFmt")) {
            own[xml::attribute(node, "numFmtId").as_int()] =
                parse_number_format(xml::value(node, "formatCode").substr(0, 255));
        }
        formats_.clear();
        for (const pugi::xml_node node : xml::children(xml::child(styles, "cellXfs"), "xf")) {
            const int id = xml::attribute(node, "numFmtId").as_int();
            formats_.push_back(own.contains(id) ? own[id] : built_in_format(id));
        }
    }

    std::vector<Table::Row> read_grid(const std::string& member, const std::string& name) const {
        const pugi::xml_document document = xml::parse(members_, member, file_);
        const pugi::xml_node sheet = document.document_element();
        GridBuilder grid(name);
        int line = 0;
        for (const pugi::xml_node row : xml::children(xml::child(sheet, "sheetData"), "row")) {
            line = xml::attribute(row, "r").as_int(std::min<int>(line, limits::links) + 1);
            std::int64_t column = -1;
            for (const pugi::xml_node cell : xml::children(row, "c")) {
                const std::string_view reference = xml::value(cell, "r");
                column = reference.empty() ? column + 1 : parse_cell_place(reference).column;
                grid.set(line, column, text_of(cell, {name, line}));
            }
        }
        for (const pugi::xml_node node :
             xml::children(xml::child(sheet, "mergeCells"), "mergeCell")) {
            const std::vector<std::string_view> corners = split(xml::value(node, "ref"), ":");
            if (corners.size() != 2) continue;
            const CellPlace first = parse_cell_place(corners[0]);
            grid.merge_down(first.line, first.column, parse_cell_place(corners[1]).line);
        }
        return grid.finish();
    }

    std::string text_of(pugi::xml_node cell, const Location& where) const {
        const std::string_view type = xml::value(cell, "t");
        const pugi::xml_text stored = xml::child(cell, "v").text();
        const std::string_view value = stored.get();
        if (type == "inlineStr") return string_item(xml::child(cell, "is"));
        if (value.empty()) {
            const pugi::xml_node formula = xml::child(cell, "f");
            return !formula || type == "str" ? "" : "=" + as_utf8(formula.text().get());
        }
        if (type == "s") {
            if (stored.as_ullong() < strings_.size()) return strings_[stored.as_ullong()];
            throw InputError(where, "the workbook is damaged: the text of a cell is not in it");
        }
        if (type == "b") return value == "0" ? "false" : "true";
        const std::optional<double> number = parse_number(value);
        if (!number || (!type.empty() && type != "n")) return as_utf8(value);
        const std::size_t style = xml::attribute(cell, "s").as_uint();
        const NumberFormat format = style < formats_.size() ? formats_[style] : NumberFormat{};
        if (format.is_date) return as_date(*number);
        if (format.is_duration) return as_duration(*number);
        return as_shown(*number, format.least_digits, format.suffix);
    }

    std::string as_date(double serial) const {
        namespace chrono = std::chrono;
        if (!(serial >= 0 && serial < 3e6)) return "#DATE";
        const chrono::sys_days zero =
            from_1904_ ? chrono::year(1904) / 1 / 1 : chrono::year(1899) / 12 / 30;
        const chrono::year_month_day date = zero + chrono::days(static_cast<int>(serial));
        const double time = serial - std::floor(serial);
        return fmt::format("{}-{:02}-{:02} {}", static_cast<int>(date.year()),
                           static_cast<unsigned>(date.month()), static_cast<unsigned>(date.day()),
                           time > 0 ? as_duration(time) : "");
    }

    const Members& members_;
    const std::string& file_;
    std::map<std::string, std::string> targets_;  ///< Members, by the id of their relationship.
    std::vector<std::string> strings_;
    std::vector<NumberFormat> formats_;  ///< Per style.
    bool from_1904_ = false;
};

}  // namespace

std::vector<Sheet> parse_xlsx(const Members& members, const std::string& file) {
    return XlsxReader(members, file).read();
}

}  // namespace gridmend
