#include "store/result_writer.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <numeric>

#include "store/table.hpp"

namespace gridmend::store {
namespace {

namespace fs = std::filesystem;
using hdf5::Dataset;
using hdf5::Group;
using hdf5::Type;

/// How many recoveries of one case are in memory at a time.
constexpr int scenarios_per_block = 16;

struct Axes {
    Dataset cases;
    Dataset scenarios;
    Dataset components;
};

hdf5::Integers count_to(int count) {
    hdf5::Integers numbers(count);
    std::iota(numbers.begin(), numbers.end(), 0);
    return numbers;
}

/// A group that holds one table, which grows along the axis `row`.
template <class Row>
class Appender {
  public:
    explicit Appender(const Group& group)
        : axis_(group.create_axis("row")), table_(group, {axis_}) {}

    void append(const std::vector<Row>& rows) {
        if (rows.empty()) return;
        axis_.grow(size_ + rows.size());
        table_.grow(size_ + rows.size());
        table_.write({{size_}, {rows.size()}}, rows);
        size_ += rows.size();
    }

  private:
    Dataset axis_;
    Table<Row> table_;
    std::uint64_t size_ = 0;
};

void write_column(const Group& group, const std::string& name, const Dataset& axis,
                  const hdf5::Values& values) {
    group.create_dataset(name, hdf5::type_of(values), {axis}).write(values);
}

void write_identity(const Group& root, const Description& description) {
    hdf5::Texts names;
    hdf5::Texts values;
    std::string hashes;
    for (const auto& [name, value] : description.identity) {
        names.push_back(name);
        values.push_back(value);
        constexpr std::string_view input = "input ";
        if (name.starts_with(input)) hashes += value + "  " + name.substr(input.size()) + "\n";
    }
    root.set_attribute("input_hashes", hashes);
    const Group group = root.create_group("identity");
    write_column(group, "value", group.create_axis("name", names), values);
}

void write_attributes(const Group& root, const Description& description) {
    root.set_attribute("format", format_name);
    root.set_attribute("format_version", format_version);
    root.set_attribute("program_version", GRIDMEND_VERSION);
    root.set_attribute("study", description.study);
    root.set_attribute("shard_index", description.shard.index);
    root.set_attribute("shard_count", description.shard.count);
    root.set_attribute("has_shifts", description.shifts);
    root.set_attribute("has_decisions", description.decisions);
}

hdf5::Values to_values(const std::vector<CaseValue>& column) {
    return std::visit(
        [&]<class T>(const T&) -> hdf5::Values {
            std::vector<T> list;
            list.reserve(column.size());
            for (const CaseValue& value : column) list.push_back(std::get<T>(value));
            return list;
        },
        column.front());
}

void write_cases(const Group& root, const Dataset& axis, const Description& description) {
    write_column(root, "key", axis, description.case_keys);
    write_column(root, "label", axis, description.case_labels);
    std::vector<std::string> names;
    for (const auto& [name, column] : description.settings) {
        write_column(root, name, axis, to_values(column));
        names.push_back(name);
    }
    root.set_attribute("settings", fmt::format("{}", fmt::join(names, " ")));
}

void write_network(const Group& group, const Description& description) {
    const Table<NodeRow> nodes(group, {group.create_axis("node", description.node_ids)});
    nodes.write({{0}, {description.nodes.size()}}, description.nodes);
    const Table<LinkRow> links(group, {group.create_axis("link", description.link_ids)});
    links.write({{0}, {description.links.size()}}, description.links);
}

Dataset create_days(const Group& root, const std::string& name, const std::vector<Dataset>& axes) {
    const Dataset dataset = root.create_dataset(name, Type::real, axes);
    dataset.set_attribute("units", "d");
    return dataset;
}

bool write_scenarios(const Group& root, const Axes& axes, const ResultContent& content) {
    const std::vector along = {axes.scenarios, axes.components};
    const Dataset damage = root.create_dataset("damage", Type::int8, along);
    const Dataset work = create_days(root, "work", along);
    const Dataset expected_work = create_days(root, "expected_work", along);
    for (unsigned index = 0; index < content.description.scenarios; ++index) {
        if (!content.go_on()) return false;
        const Scenario scenario = content.scenario(static_cast<int>(index));
        hdf5::Integers states;
        for (const DamageState state : scenario.damage) states.push_back(static_cast<int>(state));
        const hdf5::Slab row{{index, 0}, {1, content.description.component_ids.size()}};
        damage.write(row, states);
        work.write(row, scenario.work);
        expected_work.write(row, scenario.mean_days);
    }
    return true;
}

template <class Event>
std::vector<EventRow<Event>> rows_of(RecoveryId id, const std::vector<Event>& events) {
    std::vector<EventRow<Event>> rows(events.size(), {id});
    for (std::size_t i = 0; i < events.size(); ++i) rows[i].event = events[i];
    return rows;
}

/// The groups for recoveries with hidden damage.
class SearchWriter {
  public:
    SearchWriter(const Group& root, const Axes& axes)
        : inspections_(root.create_group("inspections")),
          suspects_(root.create_dataset("suspects", Type::real,
                                        {axes.cases, axes.scenarios, axes.components})) {}

    /// `row` is the recovery's among those that are per component.
    void write(RecoveryId id, const hdf5::Slab& row, const Recovery& recovery) {
        if (recovery.suspects.empty()) return;
        suspects_.write(row, recovery.suspects);
        inspections_.append(rows_of(id, recovery.inspections));
    }

  private:
    Appender<EventRow<Shift>> inspections_;
    Dataset suspects_;
};

/// The groups for recoveries that keep their course.
class CourseWriter {
  public:
    CourseWriter(const Group& root, const Axes& axes, const Description& description)
        : layers_(layer_table(root.create_group("layers"), axes, description)),
          served_at_(place_days(root.create_group("places"), axes, description)),
          levels_(root.create_group("levels")),
          switching_(root.create_group("switching")) {}

    void write(RecoveryId id, const Recovery& recovery) {
        if (recovery.levels.empty()) return;
        const hdf5::Shape start = {static_cast<std::uint64_t>(id.case_index),
                                   static_cast<std::uint64_t>(id.scenario), 0};
        layers_.write({start, {1, 1, recovery.layers.size()}}, recovery.layers);
        served_at_.write({start, {1, 1, recovery.served_at.size()}}, recovery.served_at);
        levels_.append(rows_of(id, recovery.levels));
        switching_.append(rows_of(id, recovery.switching));
    }

  private:
    static Table<Metrics> layer_table(const Group& group, const Axes& axes,
                                      const Description& description) {
        return {group,
                {axes.cases, axes.scenarios, group.create_axis("layer", description.layers)}};
    }

    static Dataset place_days(const Group& group, const Axes& axes,
                              const Description& description) {
        return create_days(
            group, "served_at",
            {axes.cases, axes.scenarios, group.create_axis("node", description.node_ids)});
    }

    Table<Metrics> layers_;
    Dataset served_at_;
    Appender<EventRow<Course::Level>> levels_;
    Appender<EventRow<Course::Switching>> switching_;
};

class RecoveryWriter {
  public:
    RecoveryWriter(const Group& root, const Axes& axes, const ResultContent& content)
        : content_(content),
          outcomes_(root, {axes.cases, axes.scenarios}),
          repaired_at_(
              create_days(root, "repaired_at", {axes.cases, axes.scenarios, axes.components})),
          shifts_(root.create_group("shifts")),
          trips_(root.create_group("trips")),
          decisions_(root.create_group("decisions")) {
        if (!content.description.layers.empty()) courses_.emplace(root, axes, content.description);
        if (content.description.hides_damage()) searches_.emplace(root, axes);
    }

    /// Returns how many of the block's recoveries are done.
    std::size_t write_block(RecoveryId first, int count) {
        Block block;
        std::size_t done = 0;
        for (RecoveryId id = first; id.scenario < first.scenario + count; ++id.scenario) {
            const bool is_done = content_.recoveries->done(id);
            block.outcomes.push_back(is_done ? take(content_.recoveries->finished(id), block)
                                             : Outcome());
            done += is_done;
        }
        if (done == 0) return 0;
        outcomes_.write({start_of(first), {1, block.outcomes.size()}}, block.outcomes);
        shifts_.append(block.shifts);
        trips_.append(block.trips);
        decisions_.append(block.decisions);
        return done;
    }

  private:
    struct Block {
        std::vector<Outcome> outcomes;
        std::vector<EventRow<Shift>> shifts;
        std::vector<EventRow<Trip>> trips;
        std::vector<EventRow<Decision>> decisions;
    };

    static hdf5::Shape start_of(RecoveryId id) {
        return {static_cast<std::uint64_t>(id.case_index), static_cast<std::uint64_t>(id.scenario)};
    }

    Outcome take(const FinishedRecovery& finished, Block& block) {
        const auto& [id, recovery, effort] = finished;
        hdf5::Slab row{start_of(id), {1, 1, content_.description.component_ids.size()}};
        row.start.push_back(0);
        repaired_at_.write(row, recovery.repaired_at);
        if (courses_) courses_->write(id, recovery);
        if (searches_) searches_->write(id, row, recovery);
        for (const Shift& shift : recovery.shifts) block.shifts.push_back({id, shift});
        for (const Trip& trip : recovery.trips) block.trips.push_back({id, trip});
        for (const Decision& made : recovery.decisions) block.decisions.push_back({id, made});
        return {.done = true,
                .metrics = recovery.metrics,
                .baseline = recovery.baseline,
                .crews = recovery.crews,
                .lower_bound = recovery.lower_bound,
                .moves = recovery.moves,
                .q_samples = recovery.q_samples,
                .effort = effort,
                .shift_count = static_cast<int>(recovery.shifts.size()),
                .decision_count = static_cast<int>(recovery.decisions.size()),
                .trip_count = static_cast<int>(recovery.trips.size()),
                .level_count = static_cast<int>(recovery.levels.size()),
                .switching_count = static_cast<int>(recovery.switching.size()),
                .inspection_count = static_cast<int>(recovery.inspections.size())};
    }

    const ResultContent& content_;
    Table<Outcome> outcomes_;
    Dataset repaired_at_;
    Appender<EventRow<Shift>> shifts_;
    Appender<EventRow<Trip>> trips_;
    Appender<EventRow<Decision>> decisions_;
    std::optional<CourseWriter> courses_;
    std::optional<SearchWriter> searches_;
};

bool write_recoveries(const Group& root, const Axes& axes, const ResultContent& content) {
    const Description& description = content.description;
    RecoveryWriter writer(root, axes, content);
    std::size_t done = 0;
    for (int index = 0; content.recoveries != nullptr && index < description.cases(); ++index) {
        for (int first = 0; first < description.scenarios; first += scenarios_per_block) {
            if (!content.go_on()) return false;
            done += writer.write_block(
                {index, first}, std::min(scenarios_per_block, description.scenarios - first));
        }
    }
    root.set_attribute("complete", done == description.recoveries());
    return true;
}

bool write_file(const fs::path& path, const ResultContent& content) {
    const Description& description = content.description;
    hdf5::File file(path, hdf5::File::Mode::create);
    const Axes axes{file.create_axis("case", count_to(description.cases())),
                    file.create_axis("scenario", count_to(description.scenarios)),
                    file.create_axis("component", description.component_ids)};
    write_attributes(file, description);
    write_identity(file, description);
    write_cases(file, axes.cases, description);
    write_network(file.create_group("network"), description);
    Appender<CrewRow>(file.create_group("roster")).append(description.roster);
    if (!description.needs.empty())
        Appender<NeedRow>(file.create_group("needs")).append(description.needs);
    const bool whole =
        write_scenarios(file, axes, content) && write_recoveries(file, axes, content);
    Appender<PlacementRow>(file.create_group("placement")).append(content.placement);
    file.finish();
    return whole;
}

/// Emptying the file frees its space even though HDF5 keeps it open.
void discard(const fs::path& file) {
    std::error_code ignored;
    fs::resize_file(file, 0, ignored);
    fs::remove(file, ignored);
}

}  // namespace

bool write_result(const fs::path& file, const ResultContent& content) {
    try {
        if (write_file(file, content)) return true;
        discard(file);
        return false;
    } catch (const hdf5::Error& error) {
        discard(file);
        throw std::runtime_error(fmt::format("cannot write {}: {}", file.string(), error.what()));
    } catch (...) {
        discard(file);
        throw;
    }
}

}  // namespace gridmend::store
