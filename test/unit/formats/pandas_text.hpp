#pragma once

#include <map>
#include <string>
#include <vector>

#include "formats/text.hpp"

namespace gridmend::test {

inline std::string json_string(std::string_view text) {
    std::string quoted = "\"";
    for (const char c : text)
        quoted += c == '"' || c == '\\' ? std::string{'\\', c} : std::string{c};
    return quoted + '"';
}

/// A header of column names, then rows of an index and JSON values, all parted by bars.
using FrameRows = std::vector<std::string>;

/// What pandapower's `to_json` wrote up to 1.5, in 1.6, in 2.0, and since 2.1.
enum class PandapowerLayout { columns, bare, in_a_string, current };

inline std::string frame_json(const FrameRows& rows, PandapowerLayout layout) {
    const auto append = [](std::string& list, std::string_view item) {
        list.append(list.empty() ? "" : ",").append(item);
    };
    const std::vector<std::string_view> names = split(rows.front(), "|");
    std::vector<std::string> columns(names.size());
    std::string index;
    std::string data;
    for (std::size_t row = 1; row < rows.size(); ++row) {
        const std::vector<std::string_view> cells = split(rows[row], "|");
        std::string values;
        for (std::size_t i = 1; i < cells.size(); ++i) {
            append(values, cells[i]);
            append(columns.at(i - 1), json_string(cells[0]) + ':' + std::string(cells[i]));
        }
        append(index, cells[0]);
        append(data, '[' + values + ']');
    }
    std::string header;
    std::string by_column;
    for (std::size_t i = 0; i < names.size(); ++i) {
        append(header, json_string(names[i]));
        append(by_column, json_string(names[i]) + ":{" + columns[i] + '}');
    }
    if (layout == PandapowerLayout::columns) return '{' + by_column + '}';
    return R"({"_module":"pandas.core.frame","_class":"DataFrame","orient":"split","_object":)" +
           json_string(R"({"columns":[)" + header + R"(],"index":[)" + index + R"(],"data":[)" +
                       data + "]}") +
           '}';
}

/// `more` is further members, each with a comma after it.
inline std::string pandapower_json(const std::map<std::string, FrameRows>& frames,
                                   PandapowerLayout layout = PandapowerLayout::current,
                                   const std::string& more = "") {
    std::string net = '{' + more;
    for (const auto& [name, rows] : frames) {
        net += json_string(name) + ':' + frame_json(rows, layout) + ',';
    }
    net += R"("sn_mva":NaN,"limits":[-Infinity,Infinity]})";
    if (layout == PandapowerLayout::columns || layout == PandapowerLayout::bare) return net;
    return R"({"_module":"pandapower.auxiliary","_class":"pandapowerNet","_object":)" +
           (layout == PandapowerLayout::current ? net : json_string(net)) + '}';
}

}  // namespace gridmend::test
