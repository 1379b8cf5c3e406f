#pragma once

#include <pugixml.hpp>
#include <string>
#include <string_view>
#include <vector>

#include "common/input_error.hpp"
#include "formats/archive.hpp"
#include "formats/text.hpp"

// The XML in workbooks. Programs choose their own prefixes, so names are compared without them.
namespace gridmend::xml {

inline std::string_view local(std::string_view name) { return name.substr(name.find(':') + 1); }

inline std::vector<pugi::xml_node> children(pugi::xml_node parent, std::string_view name) {
    std::vector<pugi::xml_node> found;
    for (const pugi::xml_node node : parent) {
        if (local(node.name()) == name) found.push_back(node);
    }
    return found;
}

inline pugi::xml_node child(pugi::xml_node parent, std::string_view name) {
    return parent.find_child([&](pugi::xml_node node) { return local(node.name()) == name; });
}

inline pugi::xml_attribute attribute(pugi::xml_node node, std::string_view name) {
    return node.find_attribute([&](pugi::xml_attribute one) { return local(one.name()) == name; });
}

inline std::string_view value(pugi::xml_node node, std::string_view name) {
    return attribute(node, name).value();
}

/// Empty if the workbook has no such member.
inline pugi::xml_document parse(const Members& members, const std::string& member,
                                const std::string& file) {
    pugi::xml_document document;
    const auto found = members.find(member);
    if (found == members.end()) return document;
    const pugi::xml_parse_result result = document.load_buffer(
        found->second.data(), found->second.size(), pugi::parse_default | pugi::parse_ws_pcdata);
    if (result) return document;
    throw InputError({file}, "the workbook is damaged or locked with a password: " + quote(member) +
                                 " is not whole XML");
}

}  // namespace gridmend::xml
