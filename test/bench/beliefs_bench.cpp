#include <benchmark/benchmark.h>
#include <fmt/format.h>

#include <cstdlib>
#include <utility>
#include <vector>

#include "formats/network_reader.hpp"
#include "hazard/hazard.hpp"
#include "knowledge/reports.hpp"
#include "support/files.hpp"

namespace gridmend::bench {
namespace {

Network copies_of(const Network& feeder, int copies) {
    std::vector<Node> nodes;
    std::vector<Link> links;
    for (int copy = 0; copy < copies; ++copy) {
        const auto first = static_cast<int>(nodes.size());
        for (const Node& node : feeder.nodes())
            nodes.emplace_back(node).id += fmt::format("/{}", copy);
        for (const Link& link : feeder.links()) {
            Link& own = links.emplace_back(link);
            own.id += fmt::format("/{}", copy);
            own.from += first;
            own.to += first;
        }
    }
    return {std::move(nodes), std::move(links)};
}

/// From the rows that have been read to every chance, for copies of IEEE 8500 with every component
/// unknown, one in fifty damaged, and a meter at every load.
void beliefs(benchmark::State& state) {
    if (std::getenv("GRIDMEND_TEST_DATA") == nullptr) return state.SkipWithError("no data");
    InputFiles files;
    const Network network =
        copies_of(read_network(files, test::data_path("opendss/ieee8500/Master.dss")).network,
                  static_cast<int>(state.range()));
    const ObservedHazard hazard(
        {}, network, built_in_kinds(),
        {std::vector(network.components().size(), Prior::Component{0.02, false, {{.days = 1}}})});
    const Prior prior = hazard.prior();
    const Scenario truth = hazard.scenario(1, 0), suspects = with_all_suspects(truth, prior);
    const DamageGraph damage(network, truth.mean_days);
    Reports reports;
    for (int node = 0; node < network.nodes().size(); ++node) {
        if (network.nodes()[node].demand > 0 && network.connected(node))
            reports.meters.push_back({node, damage.vertices_of_nodes()[node] != damage.supply()});
    }
    while (state.KeepRunning()) {
        const DamageGraph graph(network, suspects.mean_days);
        benchmark::DoNotOptimize(find_conflicts(network, graph, suspects, prior, reports));
        benchmark::DoNotOptimize(weigh_reports(graph, prior, reports, 1));
    }
}
BENCHMARK(beliefs)->Arg(1)->Arg(10);

}  // namespace

}  // namespace gridmend::bench
