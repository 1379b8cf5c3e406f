#include <fmt/format.h>

#include <algorithm>
#include <nlohmann/json.hpp>
#include <numeric>

#include "formats/text.hpp"
#include "gridmend/commands.hpp"
#include "gridmend/network_flags.hpp"
#include "gridmend/network_report.hpp"
#include "network/summary.hpp"
#include "study/study.hpp"

namespace gridmend {

namespace {

using Json = nlohmann::ordered_json;

Json to_json(const Network& network, const std::vector<std::string>& notes,
             const std::vector<std::string>& warnings) {
    const NetworkSummary summary = summarise(network);
    Json json;
    json["nodes"] = network.nodes().size();
    json["links"] = network.links().size();
    json["connected_nodes"] = summary.connected_nodes;
    json["sources"] = summary.sources;
    json["loops"] = summary.loops;
    json["demand"] = summary.demand;
    json["unreachable_demand"] = summary.unreachable_demand;
    json["closed_bus_pairs"] = summary.closed_pairs;
    json["ties"] = summary.ties;
    json["line_km"] = summary.line_km;
    json["components"] = network.components().size();
    json["kinds"] = summary.components_by_kind;
    json["on_map"] = network.nodes().front().position.has_value();
    json["notes"] = notes;
    json["warnings"] = warnings;
    return json;
}

void print_json(const Json& json) {
    // A message may quote a path, which need not be UTF-8.
    fmt::print("{}\n", json.dump(2, ' ', false, Json::error_handler_t::replace));
}

class CheckCommand : public Command {
  public:
    Description describe() override {
        return {"check", "Read a network or a study, and say what is in it",
                with_network_flags(
                    {{"NETWORK", &path_, "",
                      "A folder with nodes.csv and links.csv, a file that import reads, or a "
                      "study (.toml)",
                      true},
                     {"--json", &json_, "", "Print the figures as JSON"},
                     {"--set", &overrides_, "KEY=VALUE", "Override a key of a study; repeatable"}},
                    options_),
                "Examples:\n"
                "  gridmend check inputs/gilroy\n"
                "  gridmend check inputs/gilroy.toml --set scenarios=100\n"
                "  gridmend check Master.dss --close-ties --json"};
    }

    int run(const Context& context) override {
        if (lower(path_).ends_with(".toml")) {
            check_study(Methods(context.extra_rules));
        } else {
            check_network();
        }
        return exit_status::done;
    }

  private:
    void check_network() const {
        if (!overrides_.empty()) throw InputError("--set is for a study file; see --help");
        InputFiles files;
        const LoadedNetwork loaded = read_network(files, path_, options_);
        print_warnings(loaded.warnings);
        if (json_) return print_json(to_json(loaded.network, loaded.notes, loaded.warnings));
        print_network(loaded.network, loaded.notes);
    }

    void check_study(const Methods& methods) const {
        if (options_ != NetworkOptions()) {
            throw InputError(
                "a study's network takes its options from [network], or from --set, "
                "as in --set network.span_m=100");
        }
        InputFiles files;
        const Study study = load_study(files, path_, overrides_, methods);
        const std::vector<int> damaged = survey_damage(study, methods);
        const auto [fewest, most] = std::minmax_element(damaged.begin(), damaged.end());
        const double mean = std::accumulate(damaged.begin(), damaged.end(), 0.0) / damaged.size();
        std::vector<std::string> labels;
        labels.reserve(study.cases.size());
        for (const Case& one : study.cases) labels.push_back(one.label);

        print_warnings(study.warnings);
        if (json_) {
            Json json = to_json(*study.network, study.notes, study.warnings);
            json["scenarios"] = study.scenarios;
            json["damaged"] = {{"min", *fewest}, {"mean", mean}, {"max", *most}};
            json["cases"] = labels;
            return print_json(json);
        }
        print_network(*study.network, study.notes);
        fmt::print("scenarios   {}\n", study.scenarios);
        fmt::print("damaged     {:.1f} components on average, from {} to {}\n", mean, *fewest,
                   *most);
        fmt::print("cases       {}\n", labels.size());
        for (const std::string& label : labels) fmt::print("  {}\n", label);
    }

    std::string path_;
    std::vector<std::string> overrides_;
    bool json_ = false;
    NetworkOptions options_;
};

}  // namespace

std::unique_ptr<Command> make_check_command() { return std::make_unique<CheckCommand>(); }

}  // namespace gridmend
