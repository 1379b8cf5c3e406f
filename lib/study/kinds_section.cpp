#include "study/kinds_section.hpp"

#include "formats/text.hpp"

namespace gridmend {

namespace {

constexpr Range median_g = Range::positive(100);
constexpr Range beta = Range::positive(10);
constexpr Range days{1e-6, 1e5};

Fragility find_class(const Section& section, const std::string& name,
                     const std::optional<SimCenterTable>& table) {
    if (const auto found = table ? table->find(name) : std::nullopt) return *found;
    std::vector<std::string> names = table ? table->names() : std::vector<std::string>{};
    for (const auto& [known, fragility] : hazus_classes()) {
        if (lower(known) == lower(name)) return fragility;
        names.push_back(known);
    }
    section.fail("fragility", "is " + quote(name) +
                                  ", which is neither a HAZUS class nor in hazard.fragility_path" +
                                  suggestion(name, names));
}

void read_per_state(Section& section, const std::string& key, PerState& values, Range range) {
    const std::vector<double> given = section.numbers(key, range);
    if (!section.has(key)) return;
    if (given.size() != values.size()) {
        section.fail(key, "needs four numbers: for minor, moderate, extensive and complete damage");
    }
    std::ranges::copy(given, values.begin());
}

/// Returns the values in effect.
Value read_kind(Section& section, ComponentKind& kind, const std::optional<SimCenterTable>& table) {
    const bool is_new = !kind.fragility;
    section.text("fragility", kind.fragility_class);
    const bool named = !kind.fragility_class.empty() || section.has("fragility");
    Fragility curves = named ? find_class(section, kind.fragility_class, table) : Fragility{};
    read_per_state(section, "median", curves.median, median_g);
    read_per_state(section, "beta", curves.beta, beta);
    read_per_state(section, "days", kind.days, days);
    section.finish();

    if (is_new) section.require("days", "a new kind needs its expected days of repair");
    if (!named && !section.has("median") && !section.has("beta")) return section.effective();
    if (!named) {
        section.require("median", "curves need medians, or a class under \"fragility\"");
        section.require("beta", "curves need betas, or a class under \"fragility\"");
    }
    if (section.has("median") && !std::ranges::is_sorted(curves.median)) {
        section.fail("median", "must not fall from minor to complete damage");
    }
    kind.fragility = curves;

    Value effective = section.effective();
    Value list{.data = Value::List{}, .key = "days"};
    for (const double value : kind.days) list.items.emplace_back().data = value;
    effective.put(list);
    return effective;
}

}  // namespace

Kinds read_kinds_section(Section& section, const std::optional<SimCenterTable>& table,
                         Value& effective) {
    Kinds kinds = built_in_kinds();
    std::map<std::string, std::string> spelling;  // Networks' kinds are in lower case.
    for (const std::string& key : section.keys()) {
        if (!spelling.emplace(lower(key), key).second) section.fail(key, "is given twice");
    }
    for (const auto& [name, kind] : kinds) spelling.emplace(name, name);
    for (const auto& [name, key] : spelling) {
        Section one = section.section(key);
        Value values = read_kind(one, kinds[name], table);
        values.key = name;
        effective.put(values);
    }
    return kinds;
}

}  // namespace gridmend
