#include <fmt/format.h>

#include "common/input_error.hpp"
#include "formats/network_writer.hpp"
#include "gridmend/commands.hpp"
#include "gridmend/network_flags.hpp"
#include "gridmend/network_report.hpp"
#include "gridmend/output_file.hpp"

namespace gridmend {

namespace fs = std::filesystem;

namespace {

class ImportCommand : public Command {
  public:
    Description describe() override {
        return {
            "import", "Convert a network to nodes.csv and links.csv",
            with_network_flags(
                {{"SOURCE", &source_, "",
                  "Tables, a workbook, GIS files, OpenDSS, MATPOWER, PSS/E, pandapower or PyPSA; "
                  "or their folder or zip",
                  true},
                 {"-o,--output", &folder_, "FOLDER", "Where the two tables go", true},
                 {"--overwrite", &overwrite_, "", "Replace tables that are there"}},
                options_),
            "Examples:\n"
            "  gridmend import Master.dss -o feeder --place-at=-121.57,37.0 --span-m 100\n"
            "  gridmend import poles.csv -o town --links wires.csv --node-columns demand=homes"};
    }

    int run(const Context& /*context*/) override {
        InputFiles files;
        const LoadedNetwork loaded = read_network(files, source_, options_);
        const fs::path nodes = fs::path(folder_) / "nodes.csv";
        const fs::path links = fs::path(folder_) / "links.csv";
        check_free(nodes, files, overwrite_);
        check_free(links, files, overwrite_);
        std::error_code error;
        fs::create_directories(folder_, error);
        if (error) throw InputError({folder_}, "cannot be made a folder: " + error.message());

        const PendingFile new_nodes(nodes);
        const PendingFile new_links(links);
        new_nodes.write(nodes_csv(loaded.network));
        new_links.write(links_csv(loaded.network));
        new_nodes.publish();
        new_links.publish();

        print_warnings(loaded.warnings);
        print_network(loaded.network, loaded.notes);
        fmt::print("wrote {} and {}\n", nodes.string(), links.string());
        return exit_status::done;
    }

  private:
    std::string source_;
    std::string folder_;
    bool overwrite_ = false;
    NetworkOptions options_;
};

}  // namespace

std::unique_ptr<Command> make_import_command() { return std::make_unique<ImportCommand>(); }

}  // namespace gridmend
