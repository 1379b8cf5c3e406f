// Finds the tables that belong together by their names: PowerNodes.csv goes with PowerArcs.csv.

#include <fmt/core.h>

#include <algorithm>

#include "formats/csv.hpp"
#include "formats/tables/fields.hpp"
#include "formats/tables/layers.hpp"
#include "formats/text.hpp"

namespace gridmend {

namespace fs = std::filesystem;

namespace {

using Words = std::vector<std::string>;

const Words node_words = {"nodes", "node", "buses", "bus", "vertices", "points", "substations"};
const Words link_words = {"links", "link",     "edges",  "edge",  "arcs",
                          "arc",   "branches", "branch", "lines", "line"};
const Words generator_words = {"gen", "gens", "generators", "generator"};
const Words extensions = {".csv", ".tsv", ".txt", ".geojson", ".json"};

/// A file name in lower case, around the word that says what the file holds.
struct NamePattern {
    std::string before;
    std::string after;
    std::string extension;
};

std::optional<NamePattern> pattern_of(const fs::path& file, const Words& words) {
    const std::string stem = lower(file.stem().string());
    for (const std::string& word : words) {
        const std::size_t at = stem.rfind(word);
        if (at == std::string::npos) continue;
        return {
            {stem.substr(0, at), stem.substr(at + word.size()), lower(file.extension().string())}};
    }
    return std::nullopt;
}

/// The file in `folder` named by `pattern` around one of `words`, or an empty path.
fs::path find_named(InputFiles& files, const fs::path& folder, const NamePattern& pattern,
                    const Words& words) {
    const Words names = files.list(folder).value_or(Words());
    Words endings = extensions;
    endings.insert(endings.begin(), pattern.extension);
    for (const std::string& ending : endings) {
        for (const std::string& word : words) {
            const std::string wanted =
                fmt::format("{}{}{}{}", pattern.before, word, pattern.after, ending);
            for (const std::string& name : names) {
                if (lower(name) == wanted) return folder / name;
            }
        }
    }
    return {};
}

/// The file beside `file` whose name has one of `theirs` where its own has one of `its`.
fs::path find_partner(InputFiles& files, const fs::path& file, const Words& its,
                      const Words& theirs) {
    const std::optional<NamePattern> pattern = pattern_of(file, its);
    return pattern ? find_named(files, file.parent_path(), *pattern, theirs) : fs::path();
}

fs::path find_node_table(InputFiles& files, const fs::path& folder, const Words& names) {
    if (fs::path plain = find_named(files, folder, {"", "", ".csv"}, node_words); !plain.empty()) {
        return plain;
    }
    Words found;
    for (const std::string& name : names) {
        const std::string extension = lower(fs::path(name).extension().string());
        if (std::count(extensions.begin(), extensions.end(), extension) > 0 &&
            !find_partner(files, folder / name, node_words, link_words).empty()) {
            found.push_back(name);
        }
    }
    if (found.size() == 1) return folder / found.front();
    throw InputError({folder.string()},
                     found.empty()
                         ? "the folder has no nodes.csv; for a model in another format, "
                           "name its main file"
                         : "the folder has " + some_of(found, "node table") + "; name one");
}

/// Unless `holds_links` says, a CSV file holds links if it has a column for their far ends.
Layers read_layers(InputFiles& files, const fs::path& file, const NetworkOptions& options,
                   std::optional<bool> holds_links) {
    const std::string text = read_text(files, file);
    if (trim(text).starts_with('{') || lower(file.string()).ends_with("json")) {
        return parse_geojson(text, file.string());
    }
    const Fields of_links = link_fields(options.link_columns);
    if (!holds_links) holds_links = has_header(text, of_links.names("to"), 1);
    const Fields fields = *holds_links ? of_links : node_fields(options.node_columns);
    Layers layers;
    (*holds_links ? layers.links : layers.nodes) =
        Layer{parse_csv(text, file.string(), fields.all_names()), {}};
    return layers;
}

/// Adds to the layers of `file` the one that they lack.
void complete(Layers& layers, InputFiles& files, const fs::path& file,
              const NetworkOptions& options) {
    if (!layers.nodes) {
        const fs::path nodes = find_partner(files, file, link_words, node_words);
        if (!nodes.empty()) layers.nodes = read_layers(files, nodes, options, false).nodes;
    }
    if (layers.links && options.links.empty()) return;
    const fs::path links =
        options.links.empty() ? find_partner(files, file, node_words, link_words) : options.links;
    if (!links.empty()) layers.links = read_layers(files, links, options, true).links;
}

}  // namespace

Draft read_tables(InputFiles& files, const fs::path& path, const NetworkOptions& options) {
    const std::optional<Words> names = files.list(path);
    const fs::path file = names ? find_node_table(files, path, *names) : path;
    Layers layers = read_layers(files, file, options, names ? std::optional(false) : std::nullopt);
    complete(layers, files, file, options);
    if (!layers.links) {
        throw InputError({file.string()},
                         "there are no links in it, and no links.csv or the like beside it; name "
                         "that file with the links option");
    }

    fs::path generator_file = options.generators;
    if (generator_file.empty() && layers.nodes) {
        generator_file =
            find_partner(files, layers.nodes->table.file(), node_words, generator_words);
    }
    std::optional<Table> generators;
    if (!generator_file.empty()) {
        generators = read_csv(files, generator_file, {"bus", "bus id", "gen bus", "node", "id"});
    }
    return draft_from_layers(layers.nodes ? &*layers.nodes : nullptr, *layers.links,
                             generators ? &*generators : nullptr, options);
}

}  // namespace gridmend
