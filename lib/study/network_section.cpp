#include "study/network_section.hpp"

#include "formats/limits.hpp"

namespace gridmend {

namespace {

/// The options' own check knows the real ranges.
constexpr Range any_quantity{-limits::quantity, limits::quantity};

void read(Section& section, const std::string& key, bool& value) { section.flag(key, value); }

void read(Section& section, const std::string& key, double& value) {
    std::optional<double> given;
    section.number(key, given, any_quantity);
    value = given.value_or(value);
}

void read(Section& section, const std::string& key, std::string& value) {
    section.text(key, value);
}

void read(Section& section, const std::string& key, std::filesystem::path& value) {
    value = section.path(key);
}

void read(Section& section, const std::string& key, std::vector<std::string>& value) {
    value = section.texts(key);
}

void read(Section& section, const std::string& key, std::vector<double>& value) {
    value = section.numbers(key, any_quantity);
}

}  // namespace

NetworkSource read_network_section(Section& section) {
    NetworkSource source{.path = section.path("path")};
    for (const NetworkOption& option : network_options()) {
        const std::string key(option.key);
        std::visit([&](auto field) { read(section, key, source.options.*field); }, option.field);
        at_place(section.where(key), [&] { check_network_options(source.options); });
    }
    section.finish();
    section.require("path", "it names the network's folder or file");
    return source;
}

}  // namespace gridmend
