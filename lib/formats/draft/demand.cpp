#include <fmt/format.h>

#include <algorithm>
#include <utility>

#include "formats/columns/columns.hpp"
#include "formats/draft/steps.hpp"
#include "formats/limits.hpp"
#include "formats/sheets/remarks.hpp"
#include "formats/table_reader.hpp"
#include "formats/tables/network_fields.hpp"
#include "formats/text.hpp"

namespace gridmend {

namespace {

/// A load goes by its node's id, and by its own name with or without its class.
bool is_named(const Draft& draft, const DraftLoad& load, std::string_view pattern) {
    const std::string_view name = load.name;
    return matches_wildcard(pattern, draft.nodes[load.node].id) ||
           (!name.empty() && (matches_wildcard(pattern, name) ||
                              matches_wildcard(pattern, name.substr(name.find('.') + 1))));
}

void exclude(Draft& draft, const std::string& pattern) {
    std::size_t count = 0;
    double demand = 0;
    for (DraftLoad& load : draft.loads) {
        if (!is_named(draft, load, pattern)) continue;
        ++count;
        demand += std::exchange(load.demand, 0);
    }
    if (count == 0) {
        IdIndex names;
        for (const DraftLoad& load : draft.loads) {
            names.add(load.name.empty() ? draft.nodes[load.node].id : load.name);
        }
        draft.fail(fmt::format("exclude_loads has {}, which is no load and no node with one{}",
                               quote(pattern), names.suggest(pattern)));
    }
    draft.notes.push_back(fmt::format("left out {} for {}, with a demand of {:.10g}",
                                      count_of(count, "load"), quote(pattern), demand));
}

/// Feeder models often lump the neighbouring feeders into loads at the substation's bus.
void warn_of_a_lumped_load(Draft& draft) {
    constexpr double large_share = 0.2;
    constexpr double times_the_others = 5;
    const auto by_demand = [](const Node& a, const Node& b) { return a.demand < b.demand; };
    const auto largest = std::max_element(draft.nodes.begin(), draft.nodes.end(), by_demand);
    double total = 0;
    int others = -1;
    for (const Node& node : draft.nodes) {
        total += node.demand;
        others += node.demand > 0;
    }
    if (others < 1 || largest->demand < large_share * total ||
        largest->demand < times_the_others * (total - largest->demand) / others) {
        return;
    }
    std::vector<std::string> names;
    for (const DraftLoad& load : draft.loads) {
        if (&draft.nodes[load.node] == &*largest && !load.name.empty()) names.push_back(load.name);
    }
    if (names.empty()) return;
    draft.warnings.push_back(fmt::format(
        "bus {} holds {:.0f}% of the demand in {}, and will dominate a plan; if it stands for "
        "other feeders, leave it out with the exclude_loads option",
        quote(largest->id), 100 * largest->demand / total, some_of(names, "load")));
}

}  // namespace

void gather_demand(Draft& draft, const std::vector<std::string>& excluded) {
    for (const std::string& pattern : excluded) exclude(draft, pattern);
    std::vector<std::string> negative;
    for (const DraftLoad& load : draft.loads) {
        DraftNode& node = draft.nodes[load.node];
        if (load.demand < 0) negative.push_back(load.name.empty() ? node.id : load.name);
        node.demand += std::max(load.demand, 0.0);
        if (!(node.demand <= limits::quantity)) {
            draft.fail(fmt::format("the demand at {} is not a number up to {:g}", quote(node.id),
                                   limits::quantity));
        }
    }
    if (!negative.empty()) {
        draft.notes.push_back(
            fmt::format("counted {} as no demand", some_of(negative, "negative load")));
    }
    warn_of_a_lumped_load(draft);
}

void read_weights(Draft& draft, InputFiles& files, const std::filesystem::path& file) {
    const Fields fields = node_list_fields();
    Table table =
        read_sheet(files, file, fields.header_test(), "weight weights").table(fields.header_test());
    const Columns columns(table, fields);
    const int id = columns.require("id");
    const int weight = columns.require("weight");
    const IdIndex nodes = draft.node_index();
    drop_remarks(
        table, [&](int row) { return nodes.find(table.cell(row, id).text()).has_value(); },
        draft.notes);
    std::vector<int> line_of(draft.nodes.size());
    std::vector<std::string> idle;
    for (int row = 0; row < table.rows(); ++row) {
        const Cell cell = table.cell(row, id);
        const std::optional<int> node = nodes.find(cell.id());
        if (!node) cell.fail("is not a node of the network" + nodes.suggest(cell.text()));
        const double value = table.cell(row, weight).number_within(0, limits::quantity);
        if (line_of[*node] > 0) {
            if (value == draft.nodes[*node].weight) continue;
            cell.fail(fmt::format("is already on line {}, with another weight", line_of[*node]));
        }
        line_of[*node] = table.where(row).line;
        draft.nodes[*node].weight = value;
        if (draft.nodes[*node].demand == 0) idle.push_back(cell.text());
    }
    if (idle.empty()) return;
    draft.warnings.push_back(fmt::format("{}: a weight does nothing for {} with no demand",
                                         file.string(), some_of(idle, "node")));
}

}  // namespace gridmend
