#include "formats/network_reader.hpp"

#include "formats/matpower/matpower.hpp"
#include "formats/opendss/opendss.hpp"
#include "formats/tables/layers.hpp"
#include "formats/text.hpp"

namespace gridmend {

namespace fs = std::filesystem;

namespace {

struct Format {
    std::string_view extension;
    std::vector<std::string_view> signs;  ///< For other extensions: how one of its lines may start.
    Draft (*read)(InputFiles&, const fs::path&, const NetworkOptions&);
};

/// To add a format, write a reader that returns a Draft and list it here.
const Format formats[] = {
    {".csv", {}, read_tables},
    {".geojson", {"{"}, read_tables},
    {".dss", {"new circuit.", "new object=circuit.", "redirect ", "compile "}, read_opendss},
    {".m", {"mpc.bus"}, read_matpower},
};

const Format& format_of(InputFiles& files, const fs::path& path) {
    const Format& tables = formats[0];
    if (files.list(path)) return tables;
    for (const Format& format : formats) {
        if (lower(path.extension().string()) == format.extension) return format;
    }
    const std::string text = lower(read_text(files, path));
    for (const std::string_view line : split(text, "\n")) {
        for (const Format& format : formats) {
            for (const std::string_view sign : format.signs) {
                if (trim(line).starts_with(sign)) return format;
            }
        }
    }
    return tables;
}

}  // namespace

LoadedNetwork read_network(InputFiles& files, const fs::path& path, const NetworkOptions& options) {
    check_network_options(options);
    const Format& format = format_of(files, path);
    Draft draft = format.read(files, path, options);
    if (format.read != read_opendss && !options.demand.empty()) {
        draft.fail(
            "the demand option is for OpenDSS; in a table, name the column with the "
            "node_columns option, as in demand=customers");
    }
    if (format.read != read_tables &&
        !(options.links.empty() && options.generators.empty() && options.node_columns.empty() &&
          options.link_columns.empty())) {
        draft.fail(
            "the links, generators, node_columns and link_columns options are for tables "
            "and GeoJSON");
    }
    return finish(std::move(draft), files, options);
}

}  // namespace gridmend
