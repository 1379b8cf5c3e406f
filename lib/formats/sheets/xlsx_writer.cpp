#include "formats/sheets/xlsx_writer.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <set>

#include "formats/text.hpp"
#include "formats/zip_writer.hpp"

namespace gridmend {

namespace {

constexpr std::string_view schemas = "http://schemas.openxmlformats.org/";

/// Positions in the styles below.
enum CellStyle { plain_style, heading_style, time_style, text_style };

constexpr std::string_view cell_styles =
    R"(<numFmts count="1"><numFmt numFmtId="164" formatCode="ddd d mmm hh:mm"/></numFmts>
<fonts count="2"><font><sz val="11"/><name val="Calibri"/></font><font><b/><sz val="11"/><name val="Calibri"/></font></fonts>
<fills count="2"><fill><patternFill patternType="none"/></fill><fill><patternFill patternType="gray125"/></fill></fills>
<borders count="1"><border/></borders><cellStyleXfs count="1"><xf/></cellStyleXfs>
<cellXfs count="4"><xf/><xf fontId="1" applyFont="1"/><xf numFmtId="164" applyNumberFormat="1"/>
<xf numFmtId="49" applyNumberFormat="1"/></cellXfs>
<cellStyles count="1"><cellStyle name="Normal" xfId="0" builtinId="0"/></cellStyles>)";

/// XML has no way to write most control characters. The format's own is _x0007_.
std::string xml_text(std::string_view text) {
    static const std::map<char, std::string_view> entities = {
        {'&', "&amp;"}, {'<', "&lt;"}, {'>', "&gt;"}, {'"', "&quot;"}, {'\r', "&#13;"}};
    const std::string valid =
        replaced(replaced(as_utf8(text), "\uFFFE", "\uFFFD"), "\uFFFF", "\uFFFD");
    std::string xml;
    for (std::size_t i = 0; i < valid.size(); ++i) {
        const char c = valid[i];
        const bool looks_escaped =
            valid.compare(i, 2, "_x") == 0 && i + 6 < valid.size() && valid[i + 6] == '_';
        if (const auto entity = entities.find(c); entity != entities.end()) {
            xml += entity->second;
        } else if (looks_escaped ||
                   (static_cast<unsigned char>(c) < ' ' && c != '\n' && c != '\t')) {
            xml += fmt::format("_x{:04X}_", c);
        } else {
            xml += c;
        }
    }
    return xml;
}

/// At most 31 characters, none of them special, and no two alike in any letter case.
std::string tab_name(const std::string& wanted, std::set<std::string>& taken) {
    constexpr std::size_t longest = 31;
    std::string name = as_utf8(wanted);
    std::ranges::replace_if(
        name,
        [](unsigned char c) {
            return c < ' ' || std::string_view("[]:*?/\\'").find(static_cast<char>(c)) !=
                                  std::string_view::npos;
        },
        '_');
    for (int number = 1;; ++number) {
        const std::string suffix = number > 1 ? fmt::format(" ({})", number) : "";
        std::size_t end = std::min(name.size(), longest - suffix.size());
        while (end < name.size() && (name[end] & 0xC0) == 0x80) --end;
        std::string candidate = name.substr(0, end) + suffix;
        if (taken.insert(lower(candidate)).second) return candidate;
    }
}

std::string cell_xml(const SheetToWrite::Value& value, int row, std::size_t column,
                     CellStyle style) {
    constexpr double day_of_1970 = 25'569;
    const std::string letters =
        (column >= 26 ? std::string(1, static_cast<char>('A' + column / 26 - 1)) : "") +
        static_cast<char>('A' + column % 26);
    if (const auto* text = std::get_if<std::string>(&value)) {
        return text->empty()
                   ? ""
                   : fmt::format(
                         R"(<c r="{}{}" s="{}" t="inlineStr"><is><t xml:space="preserve">{}</t></is></c>)",
                         letters, row, static_cast<int>(style), xml_text(*text));
    }
    const auto* time = std::get_if<SheetToWrite::Time>(&value);
    return fmt::format(R"(<c r="{}{}" s="{}"><v>{}</v></c>)", letters, row,
                       static_cast<int>(time != nullptr ? time_style : plain_style),
                       time != nullptr ? day_of_1970 + static_cast<double>(time->shown) / 86'400
                                       : std::get<double>(value));
}

/// It prints one page wide, and its headings stay in view.
std::string sheet_xml(const SheetToWrite& sheet) {
    std::string xml =
        R"(<sheetPr><pageSetUpPr fitToPage="1"/></sheetPr><sheetViews><sheetView workbookViewId="0">)"
        R"(<pane ySplit="1" topLeftCell="A2" activePane="bottomLeft" state="frozen"/></sheetView></sheetViews><cols>)";
    std::string headings;
    for (std::size_t i = 0; i < sheet.columns.size(); ++i) {
        xml += fmt::format(R"(<col min="{0}" max="{0}" width="{1}" customWidth="1"/>)", i + 1,
                           sheet.columns[i].width);
        headings += cell_xml(sheet.columns[i].heading, 1, i, heading_style);
    }
    xml += fmt::format(R"(</cols><sheetData><row r="1">{}</row>)", headings);
    int row = 1;
    for (const std::vector<SheetToWrite::Value>& values : sheet.rows) {
        xml += fmt::format(R"(<row r="{}">)", ++row);
        for (std::size_t i = 0; i < values.size(); ++i)
            xml += cell_xml(values[i], row, i, text_style);
        xml += "</row>";
    }
    return xml + R"(</sheetData><pageSetup orientation="landscape" fitToHeight="0"/>)";
}

std::string xml_part(std::string_view root, std::string_view schema, std::string_view content) {
    return fmt::format(
        R"(<?xml version="1.0" encoding="UTF-8" standalone="yes"?><{0} xmlns="{1}{2}">{3}</{0}>)",
        root, schemas, schema, content);
}

}  // namespace

std::string xlsx_bytes(const std::vector<SheetToWrite>& sheets, const std::string& file) {
    constexpr std::string_view main = "spreadsheetml/2006/main",
                               relationships = "package/2006/relationships";
    const auto relation = [](std::string_view id, std::string_view type, std::string_view target) {
        return fmt::format(
            R"(<Relationship Id="{}" Type="{}officeDocument/2006/relationships/{}" Target="{}"/>)",
            id, schemas, type, target);
    };
    const auto content_type = [](std::string_view part, std::string_view type) {
        return fmt::format(
            R"(<Override PartName="/xl/{}" ContentType="application/vnd.openxmlformats-officedocument.spreadsheetml.{}+xml"/>)",
            part, type);
    };
    std::string types =
        R"(<Default Extension="rels" ContentType="application/vnd.openxmlformats-package.relationships+xml"/>)" +
        content_type("workbook.xml", "sheet.main") + content_type("styles.xml", "styles");
    std::string relations = relation("styles", "styles", "styles.xml"), tabs;
    std::map<std::string, std::string> parts;
    std::set<std::string> taken = {"", "history"};
    for (std::size_t i = 1; i <= sheets.size(); ++i) {
        const std::string part = fmt::format("worksheets/sheet{}.xml", i);
        parts["xl/" + part] = xml_part("worksheet", main, sheet_xml(sheets[i - 1]));
        types += content_type(part, "worksheet");
        relations += relation(fmt::format("rId{}", i), "worksheet", part);
        tabs += fmt::format(R"(<sheet name="{0}" sheetId="{1}" r:id="rId{1}"/>)",
                            xml_text(tab_name(sheets[i - 1].name, taken)), i);
    }
    parts["[Content_Types].xml"] = xml_part("Types", "package/2006/content-types", types);
    parts["_rels/.rels"] = xml_part("Relationships", relationships,
                                    relation("rId1", "officeDocument", "xl/workbook.xml"));
    parts["xl/_rels/workbook.xml.rels"] = xml_part("Relationships", relationships, relations);
    parts["xl/workbook.xml"] = xml_part(
        "workbook", main,
        fmt::format(
            R"(<bookViews><workbookView/></bookViews><sheets xmlns:r="{}officeDocument/2006/relationships">{}</sheets>)",
            schemas, tabs));
    parts["xl/styles.xml"] = xml_part("styleSheet", main, cell_styles);
    return zip_bytes(parts, file);
}

}  // namespace gridmend
