#include "formats/network_reader.hpp"

#include "formats/network_formats.hpp"
#include "formats/opendss/opendss.hpp"
#include "formats/tables/table_files.hpp"

namespace gridmend {

LoadedNetwork read_network(InputFiles& files, const std::filesystem::path& path,
                           const NetworkOptions& options) {
    check_network_options(options);
    const std::filesystem::path found = find_network(files, path, options);
    const NetworkFormat& format = format_of(files, found, options);
    Draft draft = format.read(files, found, options);
    if (found != path) draft.notes.insert(draft.notes.begin(), "read " + found.string());
    if (format.read != read_opendss && !options.demand.empty()) {
        draft.fail(
            "the demand option is for OpenDSS; in a table, name the column with the "
            "node_columns option, as in demand=customers");
    }
    if (format.read != read_tables && has_table_options(options)) {
        draft.fail(
            "the links, loads, generators and layers options, and those for columns, are for "
            "tables and GIS layers");
    }
    return finish(std::move(draft), files, options);
}

}  // namespace gridmend
