// The paper's Algorithms 3 and 4 on a problem that is not a power network. It prints each period of
// each run as CSV, and at the end the mean cost of a run.

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <charconv>
#include <stdexcept>
#include <string_view>

#include "all_ranks.hpp"
#include "planning/paper/n_of_m.hpp"
#include "plant.hpp"

namespace machines {
namespace {

using namespace gridmend;

constexpr const char* usage = "usage: machines base|linear|adaptive MACHINES CREWS RUNS";

std::vector<int> plan(const Plant& now, const Sampling& sampling, Executor& executor) {
    const auto cost = [&now](std::span<const int> picks, RandomStream& future) {
        Plant plant = now;
        double sum = plant.run_period(picks, future);
        while (plant.period() < Plant::periods) sum += plant.run_period(plant.most_worn(), future);
        return sum;
    };
    const NOfM problem{now.machines(), now.crews(), now.most_cost(), cost, 32};
    return select_picks(problem, sampling, executor).picks;
}

int count_in(std::string_view text) {
    int count = 0;
    const auto [end, error] = std::from_chars(text.begin(), text.end(), count);
    if (end != text.end() || count < 1) throw std::invalid_argument(usage);
    return count;
}

void run_plants(const std::vector<std::string_view>& words, Executor& executor, bool prints) {
    if (words.size() != 4 || (words[0] != "base" && words[0] != "linear" && words[0] != "adaptive"))
        throw std::invalid_argument(usage);
    const Plant start(count_in(words[1]), count_in(words[2]));
    const std::uint32_t runs = count_in(words[3]);
    if (prints) fmt::print("run,period,wear,maintained,cost\n");
    double total = 0;
    for (std::uint32_t run = 0; run < runs; ++run) {
        RandomStream luck({.purpose = Purpose::work}, run);
        for (Plant plant = start; plant.period() < Plant::periods;) {
            const Plant before = plant;
            const auto period = static_cast<std::uint32_t>(plant.period());
            const Sampling sampling{.adaptive = words[0] == "adaptive",
                                    .streams = {.scenario = run, .epoch = period}};
            const auto picks =
                words[0] == "base" ? plant.most_worn() : plan(plant, sampling, executor);
            const double cost = plant.run_period(picks, luck);
            total += cost;
            if (!prints) continue;
            fmt::print("{},{},{},{},{:.1f}\n", run, period, fmt::join(before.wear(), " "),
                       fmt::join(picks, " "), cost);
        }
    }
    if (prints) fmt::print(stderr, "A run costs {:.2f} on average.\n", total / runs);
}

}  // namespace
}  // namespace machines

int main(int argc, char** argv) {
    return gridmend::run_on_all_ranks([&](gridmend::Executor& executor, bool is_first) {
        machines::run_plants({argv + 1, argv + argc}, executor, is_first);
    });
}
