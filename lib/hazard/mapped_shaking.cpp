#include "hazard/mapped_shaking.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "common/input_error.hpp"

namespace gridmend {

namespace {

bool any_positive(const std::vector<double>& values) {
    return std::ranges::any_of(values, [](double value) { return value > 0; });
}

std::vector<double> at_components(const Grid& grid, const std::string& file, const Network& network,
                                  const std::vector<Position>& positions) {
    std::vector<double> values;
    std::vector<int> outside;
    for (int component = 0; component < positions.size(); ++component) {
        const std::optional<double> value = grid.at(positions[component]);
        if (!value) outside.push_back(component);
        values.push_back(value.value_or(0));
    }
    if (outside.empty()) return values;
    const Position first = positions[outside.front()];
    throw InputError(fmt::format(
        "{} of {} components are outside the data of {}, which spans longitude {:g} to {:g} and "
        "latitude {:g} to {:g}; the first is \"{}\" at longitude {:.4f}, latitude {:.4f}",
        outside.size(), positions.size(), file, grid.west, grid.east, grid.south, grid.north,
        network.component_id(outside.front()), first.lon, first.lat));
}

}  // namespace

Shaking mapped_shaking(const ShakeMap& map, const ShakeMap& uncertainty, double scale,
                       const Scatter& scatter, const Network& network,
                       std::vector<std::string>& warnings, const Kinds& kinds) {
    if (!map.pga) throw InputError({map.file}, "there is no PGA field; name the event's grid.xml");
    if (!any_positive(map.pga->values))
        throw InputError({map.file}, "PGA is zero on the whole map");
    const std::vector<Position> positions = component_positions(network);
    const std::vector<double> pga = at_components(*map.pga, map.file, network, positions);
    if (!any_positive(pga)) warnings.push_back(map.file + ": PGA is zero at every component");
    std::vector<double> sigma(pga.size());
    const bool scattered = scatter.kind != Scatter::Kind::none;
    if (scattered && uncertainty.sigma) {
        sigma = at_components(*uncertainty.sigma, uncertainty.file, network, positions);
    } else if (scattered) {
        warnings.push_back(
            map.file +
            ": there is no STDPGA field, so shaking has no scatter; name the event's "
            "uncertainty.xml in hazard.uncertainty_path or --uncertainty, or set scatter = "
            "\"none\"");
    }
    std::vector<GroundMotion> motions;
    motions.reserve(pga.size());
    for (std::size_t i = 0; i < pga.size(); ++i) {
        motions.push_back({.ln_median = std::log(scale * pga[i]), .phi = sigma[i]});
    }
    std::vector<double> pgv;
    for (int i = 0; i < motions.size(); ++i) {
        if (intensity_of(network, i, kinds) != Intensity::pgv) continue;
        if (!map.pgv)
            throw InputError({map.file}, "there is no PGV field in cm/s, by which pipes break");
        if (pgv.empty()) {
            pgv = at_components(*map.pgv, map.file, network, positions);
            if (scattered && uncertainty.pgv_sigma)
                sigma = at_components(*uncertainty.pgv_sigma, uncertainty.file, network, positions);
        }
        motions[i] = {.ln_median = std::log(scale * pgv[i]), .phi = sigma[i]};
    }
    return {std::move(motions), scatter, positions};
}

}  // namespace gridmend
