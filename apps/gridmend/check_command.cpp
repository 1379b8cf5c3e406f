#include <fmt/core.h>

#include <nlohmann/json.hpp>

#include "gridmend/commands.hpp"
#include "gridmend/network_flags.hpp"
#include "gridmend/network_report.hpp"
#include "network/summary.hpp"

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
                     {"--json", &json_, "", "Print the figures as JSON"}},
                    options_),
                "Examples:\n"
                "  gridmend check inputs/gilroy\n"
                "  gridmend check Master.dss --close-ties --json"};
    }

    int run(const Context& /*context*/) override {
        InputFiles files;
        const LoadedNetwork loaded = read_network(files, path_, options_);
        print_warnings(loaded.warnings);
        if (json_) {
            print_json(to_json(loaded.network, loaded.notes, loaded.warnings));
        } else {
            print_network(loaded.network, loaded.notes);
        }
        return exit_status::done;
    }

  private:
    std::string path_;
    bool json_ = false;
    NetworkOptions options_;
};

}  // namespace

std::unique_ptr<Command> make_check_command() { return std::make_unique<CheckCommand>(); }

}  // namespace gridmend
