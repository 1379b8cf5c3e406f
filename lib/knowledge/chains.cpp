#include <algorithm>
#include <array>
#include <bit>
#include <cmath>
#include <cstdint>
#include <numeric>
#include <utility>
#include <vector>

#include "knowledge/mesh_posterior.hpp"

namespace gridmend {
namespace {

using PerWorld = std::array<double, worlds_at_once>;

/// What a chain has not seen may still be so.
constexpr double least_chance = 1e-6;

constexpr double error_aimed_at = 0.008;
constexpr int most_samples = 64;
constexpr double most_sweeps_to_anneal = 1000;

/// Whether its being lit may change the chance of damage of something that hangs from it.
bool bears_on_trees(const Mesh::Vertex& vertex) { return vertex.sign.odds != 0; }

class Chains {
  public:
    Chains(const Mesh& mesh, RandomStream random)
        : mesh_(mesh), random_(random), trial_(mesh), broken_(mesh.vertices.size()) {
        find_start();
        lit_ = trial_.lit();
        ruled_out_ = trial_.ruled_out();
    }

    /// Where damage is rare, one explanation is far from the next. So at first it is made common,
    /// and then slowly as rare as it is.
    void anneal(int sweeps) {
        for (int sweep = 0; sweep < sweeps; ++sweep) {
            chill_ = 1.0 * sweep / sweeps;
            run(1);
        }
        chill_ = 1;
    }

    /// Of these sweeps alone. Earlier ones have served to forget the start.
    MeshPosterior run(int sweeps) {
        const std::size_t size = mesh_.vertices.size();
        std::vector<PerWorld> broken(size), lit(size);
        MeshPosterior result;
        for (int sweep = 0; sweep < sweeps; ++sweep) {
            for (int place = 0; place < mesh_.doubtful.size(); ++place) {
                resample(mesh_.doubtful[place], broken[mesh_.doubtful[place]]);
                exchange(mesh_.doubtful[place], partner_of(place));
            }
            for (std::size_t vertex = 0; vertex < size; ++vertex)
                for_each_world(lit_[vertex], [&](int world) { ++lit[vertex][world]; });
            if ((sweeps - 1 - sweep) % (sweeps / most_samples + 1) == 0)
                result.samples.push_back({broken_, lit_});
        }
        result.weights.resize(result.samples.size() * worlds_at_once);
        std::iota(result.weights.begin(), result.weights.end(), 1.0);
        result.is_possible = ruled_out_ != all_worlds;
        for (std::size_t vertex = 0; vertex < size; ++vertex) {
            const Mesh::Vertex& own = mesh_.vertices[vertex];
            result.broken.push_back(
                std::isfinite(own.risk) ? mean_of(broken[vertex], sweeps, result.error) : 0);
            double ignored = 0;
            result.lit.push_back(
                own.sign.is_lit() ? 1
                : own.sign.is_dark()
                    ? 0
                    : mean_of(lit[vertex], sweeps, bears_on_trees(own) ? result.error : ignored));
        }
        return result;
    }

  private:
    /// Raises `error` to three standard errors, which the spread of the chains gives.
    static double mean_of(const PerWorld& sums, int sweeps, double& error) {
        const double mean =
            std::accumulate(sums.begin(), sums.end(), 0.0) / sweeps / worlds_at_once;
        double squares = 0;
        for (const double sum : sums) squares += (sum / sweeps - mean) * (sum / sweeps - mean);
        error = std::max(error, 3 * std::sqrt(squares / (worlds_at_once - 1) / worlds_at_once));
        return std::clamp(mean, least_chance, 1 - least_chance);
    }

    Worlds some_worlds() {
        const Worlds high = random_.bits();
        return high << 32 | random_.bits();
    }

    /// From no damage, it breaks what is lit too soon, and then anything, as long as all that must
    /// be lit still is. Chains that find no start take another's.
    void find_start() {
        constexpr int passes = 8;
        trial_.light(broken_);
        for (int pass = 0; pass < passes && trial_.ruled_out() == all_worlds; ++pass) {
            for (const int vertex : mesh_.doubtful) {
                const Worlds tried = pass == 0 ? trial_.early(vertex)
                                     : pass < passes / 2
                                         ? trial_.early(vertex) | (some_worlds() & some_worlds())
                                         : all_worlds;
                try_breaking(vertex, tried & trial_.too_lit());
            }
        }
        if (trial_.ruled_out() == all_worlds) return;
        const int good = std::countr_one(trial_.ruled_out());
        for (Worlds& worlds : broken_)
            worlds = (worlds >> good & 1) != 0 ? worlds | trial_.ruled_out()
                                               : worlds & ~trial_.ruled_out();
        trial_.light(broken_);
    }

    void try_breaking(int vertex, Worlds worlds) {
        worlds &= ~broken_[vertex];
        if (worlds == 0) return;
        broken_[vertex] |= worlds;
        trial_.light(broken_);
        if ((worlds & trial_.too_dark()) == 0) return;
        broken_[vertex] &= ~(worlds & trial_.too_dark());
        trial_.light(broken_);
    }

    /// Lights `broken_`. Returns how the signs favour it over what was lit before.
    PerWorld gains() {
        trial_.light(broken_);
        PerWorld gains{};
        for (const int vertex : trial_.hinted()) {
            const double odds = chill_ * mesh_.vertices[vertex].sign.odds;
            const Worlds now = trial_.lit()[vertex];
            for_each_world(now ^ lit_[vertex], [&](int world) {
                gains[world] += (now >> world & 1) != 0 ? odds : -odds;
            });
        }
        for_each_world(trial_.ruled_out() ^ ruled_out_, [&](int world) {
            gains[world] = (ruled_out_ >> world & 1) != 0 ? Sign::sure : -Sign::sure;
        });
        return gains;
    }

    void accept(Worlds worlds) {
        for (std::size_t vertex = 0; vertex < lit_.size(); ++vertex)
            lit_[vertex] ^= (lit_[vertex] ^ trial_.lit()[vertex]) & worlds;
        ruled_out_ ^= (ruled_out_ ^ trial_.ruled_out()) & worlds;
    }

    /// A step of Gibbs's sampler. `sums` gains the chance of a break, which varies less than the
    /// draw does.
    void resample(int vertex, PerWorld& sums) {
        const double risk = chill_ * mesh_.vertices[vertex].risk, usual = chance_of(risk);
        const Worlds before = broken_[vertex];
        broken_[vertex] = ~before;
        const PerWorld gain = gains();
        Worlds after = 0;
        for (int world = 0; world < worlds_at_once; ++world) {
            const double odds = (before >> world & 1) != 0 ? -gain[world] : gain[world];
            const double chance = odds == 0             ? usual
                                  : odds == -Sign::sure ? 0
                                                        : chance_of(risk + odds);
            sums[world] += chance;
            after |= Worlds{random_.bits() < 0x1p32 * chance ? 1U : 0U} << world;
        }
        broken_[vertex] = after;
        accept(after ^ before);
    }

    /// Near ones are likelier, and they are near in the mesh too.
    int partner_of(int place) {
        const auto count = static_cast<std::uint32_t>(mesh_.doubtful.size());
        const std::uint32_t reach = std::min(count, 2U << random_.below(std::bit_width(count)));
        return mesh_.doubtful[(place + 1 + random_.below(reach)) % count];
    }

    /// Moves a break from one to the other. Where breaks are rare, single steps could not.
    void exchange(int one, int other) {
        const Worlds differ = broken_[one] ^ broken_[other];
        if (differ == 0) return;
        broken_[one] ^= differ;
        broken_[other] ^= differ;
        const PerWorld gain = gains();
        const double odds = chill_ * (mesh_.vertices[one].risk - mesh_.vertices[other].risk);
        Worlds refused = 0;
        for_each_world(differ, [&](int world) {
            const double all = gain[world] + ((broken_[one] >> world & 1) != 0 ? odds : -odds);
            if (all < 0 && random_.uniform() >= std::exp(all)) refused |= Worlds{1} << world;
        });
        broken_[one] ^= refused;
        broken_[other] ^= refused;
        accept(differ & ~refused);
    }

    const Mesh& mesh_;
    RandomStream random_;
    Lighting trial_;
    std::vector<Worlds> broken_;
    std::vector<Worlds> lit_;
    Worlds ruled_out_ = 0;
    double chill_ = 1;  ///< All odds that are not sure are raised to this power.
};

}  // namespace

MeshPosterior run_chains(const Mesh& mesh, double effort, RandomStream random) {
    const double per_sweep = 2.0 * static_cast<double>(mesh.doubtful.size() * mesh.vertices.size());
    Chains chains(mesh, random);
    chains.anneal(static_cast<int>(std::min(effort / per_sweep / 4, most_sweeps_to_anneal)));
    MeshPosterior result = chains.run(2);
    int sweeps = 2;
    do {
        sweeps *= 2;
        const MeshPosterior before = std::exchange(result, chains.run(sweeps));
        // Chains that still drift from their start may agree with each other.
        for (std::size_t vertex = 0; vertex < mesh.vertices.size(); ++vertex)
            result.error =
                std::max({result.error, std::abs(result.broken[vertex] - before.broken[vertex]) / 2,
                          bears_on_trees(mesh.vertices[vertex])
                              ? std::abs(result.lit[vertex] - before.lit[vertex]) / 2
                              : 0});
    } while ((result.error > error_aimed_at || sweeps < most_samples) &&
             4.0 * sweeps * per_sweep <= effort);
    return result;
}

MeshPosterior draw_worlds(const Mesh& mesh, RandomStream random) {
    constexpr int batches = 512;
    const std::size_t size = mesh.vertices.size();
    MeshPosterior result{std::vector<double>(size), std::vector<double>(size)};
    for (const int vertex : mesh.doubtful)
        result.broken[vertex] = chance_of(mesh.vertices[vertex].risk);
    Lighting lighting(mesh);
    for (int batch = 0; batch < batches; ++batch) {
        std::vector<Worlds> broken(size);
        for (const int vertex : mesh.doubtful) {
            for (int world = 0; world < worlds_at_once; ++world)
                broken[vertex] |= Worlds{random.bits() < 0x1p32 * result.broken[vertex] ? 1U : 0U}
                                  << world;
        }
        lighting.light(broken);
        for (std::size_t vertex = 0; vertex < size; ++vertex)
            result.lit[vertex] +=
                std::popcount(lighting.lit()[vertex]) / (1.0 * batches * worlds_at_once);
        result.samples.push_back({std::move(broken), lighting.lit()});
    }
    for (std::size_t vertex = 0; vertex < size; ++vertex) {
        if (!mesh.vertices[vertex].sign.is_lit())
            result.lit[vertex] = std::min(result.lit[vertex], 1 - least_chance);
    }
    result.weights.resize(std::size_t{batches} * worlds_at_once);
    std::iota(result.weights.begin(), result.weights.end(), 1.0);
    return result;
}

}  // namespace gridmend
