#include "reducer/closing_table.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <cstring>
#include <functional>
#include <optional>

#include "reducer/text_table.hpp"
#include "store/result_reader.hpp"

namespace gridmend {
namespace {

using namespace store;

// A rule's base is only what it is compared with, which depends on the knowledge.
constexpr std::string_view planner_keys =
    "base budget samples horizon tail discount belief futures block priority";
constexpr std::string_view knowledge_keys = "inspect_hours scouts scout_speed plan_on base";

/// What a case is asked to do, and with which crews. Only cases with one goal are compared.
struct Goal {
    std::string objective;
    double share = 0;
    std::string crews;

    friend bool operator==(const Goal&, const Goal&) = default;
};

/// One case's means. Outage is per unit of demand, which makes it days.
struct Summary {
    std::string label;
    std::string base;
    std::size_t done = 0;
    Interval score;  ///< The objective's metric.
    Interval against_base;
    Interval against_random;
    Interval against_patrol;  ///< With the same knowledge and scouts.
    Interval against_no_scouts;
    Interval if_known;  ///< What it would save to know the damage.
    Interval above_bound;
    Interval days_to_threshold;
    Interval outage;
    Interval days_to_full;
    Interval benefit;
    std::vector<Interval> layer_outage;  ///< Where there are several.
};

/// A label less the settings that its section's title gives.
std::string without_goal(std::string label) {
    for (const char* setting :
         {" flow=", " objective=", " share=", " crew_fraction=", " crew_count=", " crew_path=",
          " crew_travel=", " crew_roads=", " crew_speed_kmh=", " crew_start=", " preempt="}) {
        const std::size_t start = label.find(setting);
        if (start == std::string::npos) continue;
        // A path or a time may have blanks.
        const std::size_t next = label.find('=', start + std::strlen(setting));
        label.erase(start, next == std::string::npos ? next : label.rfind(' ', next) - start);
    }
    return label;
}

class Comparison {
  public:
    explicit Comparison(const ResultReader& reader)
        : reader_(reader), description_(reader.description()) {
        for (int index = 0; index < description_.cases(); ++index) goals_.push_back(goal_of(index));
        for (const NodeRow& node : description_.nodes) {
            if (node.connected) demand_ += node.demand * node.weight;
        }
    }

    const std::vector<Goal>& goals() const { return goals_; }
    double demand() const { return demand_; }
    const std::vector<std::string>& layers() const { return description_.layers; }
    bool is_of_power() const {
        return std::ranges::all_of(description_.nodes,
                                   [](const NodeRow& node) { return node.layer == power_layer; });
    }

    Summary summarise(int index) const {
        const std::vector<Outcome> cells = reader_.outcomes(index);
        const Goal& goal = goals_[index];
        const auto mean_of = [&](const std::function<double(const Outcome&)>& value) {
            std::vector<double> values(cells.size());
            std::ranges::transform(cells, values.begin(), value);
            return interval_of(values);
        };
        Summary summary{
            .label = without_goal(description_.case_labels[index]),
            .done = static_cast<std::size_t>(std::ranges::count(cells, true, &Outcome::done)),
            .score = mean_of([&](auto& cell) { return score(goal, cell.metrics); }),
            .against_random = against(random_case(index), index, cells),
            .above_bound = mean_of([&](auto& cell) {
                const double bound = cell.lower_bound;
                return score(goal, cell.metrics) - score(goal, {bound, bound, bound, bound});
            }),
            .days_to_threshold = mean_of([](auto& cell) { return cell.metrics.days_to_threshold; }),
            .outage = mean_of([&](auto& cell) { return per_demand(cell.metrics.outage); }),
            .days_to_full = mean_of([](auto& cell) { return cell.metrics.days_to_full; }),
            .benefit = mean_of([](auto& cell) { return cell.metrics.benefit; })};
        for (int layer = 0; layers().size() > 1 && layer < layers().size(); ++layer)
            summary.layer_outage.push_back(layer_outage(index, layer));
        if (description_.hides_damage(index)) {
            summary.against_patrol =
                against(twin(index, {{"method", "patrol"}, {"plan_on", "belief"}}, planner_keys),
                        index, cells);
            summary.against_no_scouts =
                against(twin(index, {{"scouts", std::int64_t{0}}}, ""), index, cells);
            summary.if_known =
                against(twin(index, {{"knowledge", "known"}}, knowledge_keys), index, cells);
            summary.if_known.mean = -summary.if_known.mean;
        }
        if (text("base", index) != text("method", index)) {
            summary.base = text("base", index);
            summary.against_base =
                mean_of([&](auto& cell) { return saving(goal, cell.metrics, cell.baseline); });
        }
        return summary;
    }

  private:
    std::string text(const std::string& name, int index) const {
        return std::get<std::string>(description_.settings.at(name)[index]);
    }

    double number(const std::string& name, int index) const {
        const CaseValue& value = description_.settings.at(name)[index];
        if (const auto* integer = std::get_if<std::int64_t>(&value)) return *integer;
        return std::get<double>(value);
    }

    std::string roster_of(int index) const {
        std::string words;
        for (const auto& [name, before] :
             {std::pair("crew_path", " of "), std::pair("crew_travel", ", trips of "),
              std::pair("crew_roads", ", roads of "), std::pair("crew_start", ", from ")}) {
            if (!text(name, index).empty()) words += before + text(name, index);
        }
        const double speed = number("crew_speed_kmh", index);
        return speed > 0 ? fmt::format("{}, {:g} km/h", words, speed) : words;
    }

    Goal goal_of(int index) const {
        const double count = number("crew_count", index);
        std::string crews = fmt::format("{:g} {}", count, count == 1 ? "crew" : "crews");
        if (count == 0) {
            crews =
                fmt::format("crews for {:g}% of the damage", 100 * number("crew_fraction", index));
        }
        if (description_.settings.contains("crew_path")) crews += roster_of(index);
        if (number("preempt", index) == 0) crews += ", no preemption";
        if (description_.settings.contains("flow") && text("flow", index) != "connectivity")
            crews += ", " + text("flow", index) + " flow";
        return {text("objective", index), number("share", index), crews};
    }

    Interval layer_outage(int index, int layer) const {
        double demand = 0;
        for (const NodeRow& node : description_.nodes)
            demand += node.connected && node.layer == layers()[layer] ? node.demand : 0;
        std::vector<double> days;
        for (const Metrics& metrics : reader_.layer_metrics(index, layer))
            days.push_back(demand > 0 ? metrics.outage / demand : not_available);
        return interval_of(days);
    }

    double per_demand(double outage) const { return demand_ > 0 ? outage / demand_ : outage; }

    double score(const Goal& goal, const Metrics& metrics) const {
        if (goal.objective == "threshold") return metrics.days_to_threshold;
        return goal.objective == "benefit" ? metrics.benefit : per_demand(metrics.outage);
    }

    /// Positive where `metrics` is the better.
    double saving(const Goal& goal, const Metrics& metrics, const Metrics& other) const {
        const double difference = score(goal, other) - score(goal, metrics);
        return goal.objective == "benefit" ? -difference : difference;
    }

    /// The case with the `changed` settings, and otherwise the same but for those that are `free`.
    std::optional<int> twin(int index, const std::map<std::string, CaseValue>& changed,
                            std::string_view free) const {
        for (int other = 0; other < description_.cases(); ++other) {
            const auto fits = [&](const auto& setting) {
                const auto& [name, values] = setting;
                return changed.contains(name)
                           ? values[other] == changed.at(name)
                           : values[other] == values[index] || is_among(name, free);
            };
            if (other != index && std::ranges::all_of(description_.settings, fits)) return other;
        }
        return std::nullopt;
    }

    std::optional<int> random_case(int index) const {
        return twin(index, {{"method", "random"}}, planner_keys);
    }

    /// What a case, whose `cells` these are, saves on another.
    Interval against(std::optional<int> other, int index, const std::vector<Outcome>& cells) const {
        if (!other) return {};
        std::vector<double> savings;
        for (const Outcome& theirs : reader_.outcomes(*other))
            savings.push_back(saving(goals_[index], cells[savings.size()].metrics, theirs.metrics));
        return interval_of(savings);
    }

    const ResultReader& reader_;
    const Description& description_;
    std::vector<Goal> goals_;
    double demand_ = 0;
};

/// The tables of the cases that share one goal.
class Section {
  public:
    Section(const Comparison& comparison, Goal goal, int scenarios)
        : goal_(std::move(goal)),
          scenarios_(scenarios),
          layers_(comparison.layers()),
          of_power_(comparison.is_of_power()),
          demand_decimals_(comparison.demand() >= 1000 ? 0 : 2) {
        for (int index = 0; index < comparison.goals().size(); ++index) {
            if (comparison.goals()[index] == goal_) rows_.push_back(comparison.summarise(index));
        }
    }

    std::size_t done() const {
        std::size_t count = 0;
        for (const Summary& row : rows_) count += row.done;
        return count;
    }

    std::string text() const {
        return fmt::format("{}; {}\n\n{}\n{}{}\n{}", title(), goal_.crews, objective_table(),
                           search_table(), other_metrics(),
                           layers_.size() > 1 ? layer_table() + "\n" : "");
    }

  private:
    bool is_benefit() const { return goal_.objective == "benefit"; }

    std::string title() const {
        if (is_benefit()) return "Benefit: mean demand served, higher is better";
        if (goal_.objective == "outage")
            return fmt::format("Outage: mean days without {}", of_power_ ? "power" : "service");
        return fmt::format("Days until {:g}% of demand {}", 100 * goal_.share,
                           of_power_ ? "has power" : "is served");
    }

    TextColumn words(std::string heading,
                     const std::function<std::string(const Summary&)>& cell) const {
        TextColumn column{std::move(heading)};
        for (const Summary& row : rows_) column.cells.push_back(cell(row));
        return column;
    }

    /// Adds nothing if no case has a value.
    void add(std::vector<TextColumn>& columns, std::string heading, Interval Summary::*member,
             int decimals) const {
        std::vector<Interval> values(rows_.size());
        std::ranges::transform(rows_, values.begin(), member);
        if (std::ranges::all_of(values, [](auto& one) { return std::isnan(one.mean); })) return;
        columns.push_back(interval_column(std::move(heading), values, decimals));
    }

    std::string objective_table() const {
        const int decimals = is_benefit() ? demand_decimals_ : 2;
        const std::string saved = is_benefit() ? "gain" : "saved";
        const auto any = [&](auto holds) { return std::ranges::any_of(rows_, holds); };
        std::vector<TextColumn> columns = {words("case", &Summary::label)};
        if (done() < rows_.size() * scenarios_) {
            columns.push_back(words("done", [](auto& row) { return std::to_string(row.done); }));
            columns.back().numeric = true;
        }
        add(columns, is_benefit() ? "benefit" : "days", &Summary::score, decimals);
        if (any([](auto& row) { return !row.base.empty() && row.base != "random"; })) {
            add(columns, saved + " vs random", &Summary::against_random, decimals);
            add(columns, saved + " vs base", &Summary::against_base, decimals);
            columns.push_back(words("base", &Summary::base));
        } else {
            const bool all_based = !any(
                [](auto& row) { return row.base.empty() && !std::isnan(row.against_random.mean); });
            add(columns, saved + " vs random",
                all_based ? &Summary::against_base : &Summary::against_random, decimals);
        }
        add(columns, "gap to bound", &Summary::above_bound, decimals);
        return lay_out(columns);
    }

    /// Nothing unless damage is hidden in some case, and there is another to compare it with.
    std::string search_table() const {
        const int decimals = is_benefit() ? demand_decimals_ : 2;
        const std::string saved = is_benefit() ? "gain" : "saved";
        std::vector<TextColumn> columns = {words("unknown damage", &Summary::label)};
        add(columns, saved + " vs patrol", &Summary::against_patrol, decimals);
        add(columns, saved + " by scouts", &Summary::against_no_scouts, decimals);
        add(columns, saved + " if known", &Summary::if_known, decimals);
        return columns.size() > 1 ? lay_out(columns) + "\n" : "";
    }

    std::string other_metrics() const {
        std::vector<TextColumn> columns = {words("other metrics", &Summary::label)};
        if (goal_.objective != "threshold") {
            add(columns, fmt::format("days to {:g}%", 100 * goal_.share),
                &Summary::days_to_threshold, 2);
        }
        if (goal_.objective != "outage") add(columns, "outage, days", &Summary::outage, 2);
        add(columns, "days to full", &Summary::days_to_full, 2);
        if (!is_benefit()) add(columns, "benefit", &Summary::benefit, demand_decimals_);
        return lay_out(columns);
    }

    std::string layer_table() const {
        std::vector<TextColumn> columns = {words("mean days without", &Summary::label)};
        for (std::size_t layer = 0; layer < layers_.size(); ++layer) {
            std::vector<Interval> values(rows_.size());
            std::ranges::transform(rows_, values.begin(),
                                   [&](const Summary& row) { return row.layer_outage[layer]; });
            if (std::ranges::any_of(values,
                                    [](const Interval& one) { return !std::isnan(one.mean); }))
                columns.push_back(interval_column(layers_[layer], values, 2));
        }
        return lay_out(columns);
    }

    Goal goal_;
    int scenarios_;
    std::vector<std::string> layers_;
    bool of_power_;
    int demand_decimals_;
    std::vector<Summary> rows_;
};

std::string footnote(const Description& description, std::size_t done) {
    std::string text = "One scenario, so there are no intervals.\n";
    if (description.scenarios > 1) {
        text = fmt::format(
            "Means of {} scenarios ± 95% intervals. Savings and gaps are paired by "
            "scenario.\n",
            description.scenarios);
    }
    if (done == description.recoveries()) return text;
    const auto [index, count] = description.shard;
    return text + fmt::format("{}: {} of {} recoveries are here, and each mean is of those.\n",
                              count > 1 ? fmt::format("Shard {}/{}", index, count) : "Incomplete",
                              done, description.recoveries());
}

}  // namespace

std::string closing_table(const std::filesystem::path& result) {
    const ResultReader reader(result);
    const Comparison comparison(reader);
    const std::vector<Goal>& goals = comparison.goals();
    std::string text;
    std::size_t done = 0;
    for (auto goal = goals.begin(); goal != goals.end(); ++goal) {
        if (std::find(goals.begin(), goal, *goal) != goal) continue;
        const Section section(comparison, *goal, reader.description().scenarios);
        if (section.done() > 0) text += section.text();
        done += section.done();
    }
    return text + footnote(reader.description(), done);
}

}  // namespace gridmend
