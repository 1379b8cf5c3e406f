#include "gridmend/network_flags.hpp"

#include <algorithm>

#include "formats/text.hpp"

namespace gridmend {

namespace {

struct TargetOf {
    std::string flag;

    template <class T>
    Option::Target operator()(T& field) const {
        return &field;
    }

    Option::Target operator()(std::filesystem::path& path) const {
        return [&path](const std::string& text) { path = text; };
    }

    Option::Target operator()(std::vector<double>& numbers) const {
        return [&numbers, name = flag](const std::string& text) {
            for (const std::string_view piece : split(text, ",")) {
                numbers.push_back(number_argument(name, piece));
            }
        };
    }
};

}  // namespace

std::vector<Option> with_network_flags(std::vector<Option> own, NetworkOptions& network) {
    for (const NetworkOption& option : network_options()) {
        std::string flag = "--" + std::string(option.key);
        std::replace(flag.begin(), flag.end(), '_', '-');
        const auto target = [&](auto field) { return TargetOf{flag}(network.*field); };
        own.push_back({.names = flag,
                       .target = std::visit(target, option.field),
                       .value_name = std::string(option.value_name),
                       .help = std::string(option.help),
                       .group = "Reading the network"});
    }
    return own;
}

}  // namespace gridmend
