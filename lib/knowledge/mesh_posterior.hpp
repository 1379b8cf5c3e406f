#pragma once

#include <vector>

#include "common/random.hpp"
#include "knowledge/mesh.hpp"

namespace gridmend {

/// The damage of a mesh, given its signs.
struct MeshPosterior {
    /// Of 64 worlds, per vertex.
    struct Sample {
        std::vector<Worlds> broken;
        std::vector<Worlds> lit;
    };

    // Chances, per vertex.
    std::vector<double> broken;
    std::vector<double> lit;

    double error =
        0;  ///< No chance of damage is likely to be farther off. It is 0 if they are exact.
    bool is_possible = true;  ///< Whether any damage was found that fits the sure signs.

    std::vector<Sample> samples;
    std::vector<double> weights;  ///< Of their worlds, as running sums.
};

/// Exactly, by going through all its worlds.
MeshPosterior enumerate_worlds(const Mesh& mesh);

/// For a mesh of which nothing has been seen, so that its breaks are independent. Only the chances
/// of being lit are estimates.
MeshPosterior draw_worlds(const Mesh& mesh, RandomStream random);

/// By 64 Markov chains. They run until the error is under 0.01, or they have visited about
/// `effort` vertices. Only a sure sign makes a chance 0 or 1.
MeshPosterior run_chains(const Mesh& mesh, double effort, RandomStream random);

}  // namespace gridmend
