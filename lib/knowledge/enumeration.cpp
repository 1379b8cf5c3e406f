#include <algorithm>
#include <cmath>
#include <cstdint>
#include <limits>
#include <numeric>
#include <span>
#include <vector>

#include "knowledge/mesh_posterior.hpp"

namespace gridmend {
namespace {

/// World w of a batch is number 64 batch + w, whose bits say which doubtful vertices are broken.
Worlds with_bit(std::size_t bit, std::uint64_t batch) {
    Worlds worlds = 0;
    for (int world = 0; world < worlds_at_once; ++world)
        worlds |= ((batch * worlds_at_once + world) >> bit & 1) << world;
    return worlds;
}

/// Keeps the batches that have a world that is not ruled out. Returns their log weights.
std::vector<double> keep_possible(const Mesh& mesh, std::vector<MeshPosterior::Sample>& samples) {
    const std::uint64_t count = std::uint64_t{1} << mesh.doubtful.size();
    const Worlds in_use = count < worlds_at_once ? (Worlds{1} << count) - 1 : all_worlds;
    Lighting lighting(mesh);
    std::vector<Worlds> broken(mesh.vertices.size());
    std::vector<double> logs;
    for (std::uint64_t batch = 0; batch * worlds_at_once < count; ++batch) {
        for (std::size_t bit = 0; bit < mesh.doubtful.size(); ++bit)
            broken[mesh.doubtful[bit]] = with_bit(bit, batch);
        lighting.light(broken);
        const Worlds possible = in_use & ~lighting.ruled_out();
        if (possible == 0) continue;
        samples.push_back({broken, lighting.lit()});
        logs.resize(logs.size() + worlds_at_once, -std::numeric_limits<double>::infinity());
        const std::span own = std::span(logs).last(worlds_at_once);
        for_each_world(possible, [&](int world) { own[world] = 0; });
        const auto add = [&](Worlds worlds, double odds) {
            for_each_world(possible & worlds, [&](int world) { own[world] += odds; });
        };
        for (const int vertex : mesh.doubtful) add(broken[vertex], mesh.vertices[vertex].risk);
        for (const int vertex : lighting.hinted())
            add(lighting.lit()[vertex], mesh.vertices[vertex].sign.odds);
    }
    return logs;
}

}  // namespace

MeshPosterior enumerate_worlds(const Mesh& mesh) {
    const std::size_t size = mesh.vertices.size();
    MeshPosterior result{std::vector<double>(size), std::vector<double>(size)};
    result.weights = keep_possible(mesh, result.samples);
    result.is_possible = !result.samples.empty();
    if (!result.is_possible) return result;
    const double most = std::ranges::max(result.weights);
    for (double& weight : result.weights) weight = std::exp(weight - most);
    for (std::size_t batch = 0; batch < result.samples.size(); ++batch) {
        const double* const weights = &result.weights[batch * worlds_at_once];
        const auto& [broken, lit] = result.samples[batch];
        for (std::size_t vertex = 0; vertex < size; ++vertex) {
            for_each_world(broken[vertex],
                           [&](int world) { result.broken[vertex] += weights[world]; });
            for_each_world(lit[vertex], [&](int world) { result.lit[vertex] += weights[world]; });
        }
    }
    // What holds in every world has had the same additions as the total, so its chance is just 1.
    std::partial_sum(result.weights.begin(), result.weights.end(), result.weights.begin());
    for (double& chance : result.broken) chance /= result.weights.back();
    for (double& chance : result.lit) chance /= result.weights.back();
    return result;
}

}  // namespace gridmend
