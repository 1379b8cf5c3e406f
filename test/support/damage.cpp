#include "support/damage.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <fstream>
#include <sstream>

#include "common/random.hpp"
#include "formats/damage_list.hpp"
#include "formats/network_reader.hpp"
#include "hazard/hazard.hpp"
#include "support/files.hpp"

namespace gridmend::test {

Scenario Damage::scenario(std::uint32_t index) const {
    Scenario result{index, {}, mean_days};
    RandomStream stream({1, Purpose::work, index}, 0);
    for (const double days : mean_days) {
        result.damage.push_back(days > 0 ? DamageState::minor : DamageState::undamaged);
        result.work.push_back(days * stream.exponential());
    }
    return result;
}

Damage random_damage(std::uint64_t seed, int jobs, int loops) {
    RandomStream random({seed, Purpose::damage}, 0);
    const int size = jobs + jobs / 3 + 2;
    std::vector<Node> nodes = {{"n0", "substation", true}};
    std::vector<Link> links;
    const auto join = [&](int from, int to) {
        links.push_back({fmt::format("l{}", links.size()), from, to, "distribution"});
    };
    for (int node = 1; node < size; ++node) {
        const bool loaded = node + 1 == size || random.below(3) > 0;
        nodes.push_back({fmt::format("n{}", node), random.below(6) == 0 ? "substation" : "", false,
                         loaded ? 10.0 + random.below(990) : 0});
        join(random.below(2) == 0 ? node - 1 : static_cast<int>(random.below(node)), node);
    }
    for (int loop = 0; loop < loops; ++loop) {
        const auto from = static_cast<int>(random.below(size));
        join(from, (from + 1 + static_cast<int>(random.below(size - 1))) % size);
    }
    nodes[size / 2].source = loops > 0 && seed % 2 == 1;

    Damage damage{{std::move(nodes), std::move(links)}};
    damage.mean_days.resize(damage.network.components().size());
    constexpr std::array table = {0.5, 0.5, 1.0, 1.0, 1.0, 2.0, 3.0, 7.0};
    for (int left = jobs; left > 0;) {
        double& days = damage.mean_days[random.below(damage.mean_days.size())];
        if (days > 0) continue;
        days = table[random.below(table.size())];
        --left;
    }
    return damage;
}

Damage star(const std::vector<double>& mean_days, const std::vector<double>& demand) {
    std::vector<Node> nodes = {{"source", "", true}};
    std::vector<Link> links;
    for (int i = 0; i < demand.size(); ++i) {
        nodes.push_back({"load" + std::to_string(i), "", false, demand[i]});
        links.push_back({"line" + std::to_string(i), 0, i + 1, "distribution"});
    }
    return {{std::move(nodes), std::move(links)}, mean_days};
}

std::vector<ExactCase> exact_cases() {
    std::vector<ExactCase> cases;
    std::ifstream table(data_path("exact/expected.csv"));
    std::string line;
    for (std::getline(table, line); std::getline(table, line);) {
        std::ranges::replace(line, ',', ' ');
        std::string name, objective;
        int crews = 0;
        double optimal = 0, in_file_order = 0;
        std::istringstream(line) >> name >> crews >> objective >> optimal >> in_file_order;

        InputFiles files;
        const std::filesystem::path folder = data_path("exact/" + name);
        const Network network = read_network(files, folder).network;
        const std::vector<DamageRow> rows = read_damage(files, folder / "damage.csv", network);
        std::vector<int> order(rows.size());
        std::ranges::transform(rows, order.begin(), &DamageRow::component);
        const auto kind =
            objective == "outage" ? Objective::Kind::outage : Objective::Kind::threshold;
        cases.push_back({name.append(" ").append(objective),
                         {network, ObservedHazard(rows, network).scenario(1, 0).mean_days},
                         order,
                         crews,
                         {kind, 0.8},
                         optimal,
                         in_file_order});
    }
    return cases;
}

}  // namespace gridmend::test
