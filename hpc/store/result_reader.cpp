#include "store/result_reader.hpp"

#include <fmt/format.h>

#include <sstream>

#include "common/input_error.hpp"
#include "store/table.hpp"

namespace gridmend::store {
namespace {

namespace fs = std::filesystem;
using hdf5::Group;

void check_format(const fs::path& path) {
    const Location where{path.string()};
    std::error_code ignored;
    if (!fs::exists(path, ignored)) throw InputError(where, "no such file");
    std::int64_t version = 0;
    try {
        const hdf5::File file(path, hdf5::File::Mode::read);
        if (!file.has_attribute("format") || file.text_attribute("format") != format_name) {
            throw InputError(where, "not a gridmend result file");
        }
        version = file.integer_attribute("format_version");
    } catch (const hdf5::Error& error) {
        throw InputError(where,
                         fmt::format("not a readable gridmend result file ({})", error.what()));
    }
    if (version > format_version) {
        throw InputError(where, fmt::format("its format is version {}, and this gridmend reads up "
                                            "to version {}; use a newer gridmend",
                                            version, format_version));
    }
}

hdf5::Texts texts(const Group& group, const std::string& name) {
    return as<hdf5::Texts>(group.dataset(name).read());
}

void require_equal_lengths(std::size_t one, std::size_t other) {
    if (one != other) throw hdf5::Error("datasets along one axis differ in length");
}

void read_cases(const Group& root, Description& description) {
    description.case_keys = texts(root, "key");
    description.case_labels = texts(root, "label");
    require_equal_lengths(description.case_labels.size(), description.cases());
    std::istringstream names(root.text_attribute("settings"));
    for (std::string name; names >> name;) {
        auto& column = description.settings[name];
        std::visit([&](const auto& list) { column.assign(list.begin(), list.end()); },
                   root.dataset(name).read());
        require_equal_lengths(column.size(), description.cases());
    }
}

Description read_description(const Group& root) {
    const Group network = root.group("network");
    Description description{
        .study = root.text_attribute("study"),
        .shifts = root.integer_attribute("has_shifts") != 0,
        .decisions = root.integer_attribute("has_decisions") != 0,
        .shard = {static_cast<int>(root.integer_attribute("shard_index")),
                  static_cast<int>(root.integer_attribute("shard_count"))},
        .scenarios = static_cast<int>(as<hdf5::Integers>(root.dataset("scenario").read()).size()),
        .component_ids = texts(root, "component"),
        .node_ids = texts(network, "node"),
        .link_ids = texts(network, "link"),
        .nodes = Table<NodeRow>(network).read(),
        .links = Table<LinkRow>(network).read()};
    require_equal_lengths(description.node_ids.size(), description.nodes.size());
    require_equal_lengths(description.link_ids.size(), description.links.size());
    const hdf5::Texts names = texts(root, "identity/name");
    const hdf5::Texts values = texts(root, "identity/value");
    require_equal_lengths(names.size(), values.size());
    for (std::size_t i = 0; i < names.size(); ++i) description.identity[names[i]] = values[i];
    read_cases(root, description);
    if (root.has("roster")) description.roster = Table<CrewRow>(root.group("roster")).read();
    if (root.has("needs")) description.needs = Table<NeedRow>(root.group("needs")).read();
    if (root.has("layers")) description.layers = texts(root, "layers/layer");
    return description;
}

/// Reads a recovery's shifts, trips or decisions, and moves `row` past them.
template <class Event>
std::vector<Event> next_events(const Table<EventRow<Event>>& table, std::uint64_t& row, int count) {
    if (count < 0) throw hdf5::Error("a count of rows is negative");
    std::vector<Event> events;
    for (const auto& read : table.read({{row}, {static_cast<std::uint64_t>(count)}})) {
        events.push_back(read.event);
    }
    row += count;
    return events;
}

}  // namespace

/// The groups of recoveries that keep their course.
struct CourseGroups {
    explicit CourseGroups(const Group& root)
        : layers(root.group("layers")),
          served_at(root.dataset("places/served_at")),
          levels(root.group("levels")),
          switching(root.group("switching")) {}

    Table<Metrics> layers;
    hdf5::Dataset served_at;
    Table<EventRow<Course::Level>> levels;
    Table<EventRow<Course::Switching>> switching;
};

struct ResultReader::Datasets {
    explicit Datasets(const fs::path& path) : file(path, hdf5::File::Mode::read) {
        if (file.has("trips")) trips.emplace(file.group("trips"));
        if (file.has("layers")) courses.emplace(file);
        if (file.has("inspections")) inspections.emplace(file.group("inspections"));
    }

    hdf5::File file;
    hdf5::Dataset damage = file.dataset("damage");
    hdf5::Dataset work = file.dataset("work");
    hdf5::Dataset expected_work = file.dataset("expected_work");
    hdf5::Dataset repaired_at = file.dataset("repaired_at");
    Table<Outcome> outcomes{file};
    Table<EventRow<Shift>> shifts{file.group("shifts")};
    Table<EventRow<Decision>> decisions{file.group("decisions")};
    std::optional<Table<EventRow<Trip>>> trips;
    std::optional<CourseGroups> courses;
    std::optional<Table<EventRow<Shift>>> inspections;
    Table<PlacementRow> placement{file.group("placement")};
};

auto ResultReader::reading(auto read) const {
    try {
        return read();
    } catch (const hdf5::Error& error) {
        throw InputError({path_.string()}, fmt::format("the file is damaged ({})", error.what()));
    }
}

ResultReader::ResultReader(const fs::path& file) : path_(file) {
    check_format(file);
    reading([&] {
        datasets_ = std::make_unique<Datasets>(file);
        description_ = read_description(datasets_->file);
    });
}

ResultReader::~ResultReader() = default;

Scenario ResultReader::scenario(int index) const {
    return reading([&] {
        Scenario scenario{.index = static_cast<std::uint32_t>(index)};
        const hdf5::Slab row{{scenario.index, 0}, {1, description_.component_ids.size()}};
        for (const auto state : as<hdf5::Integers>(datasets_->damage.read(row))) {
            scenario.damage.push_back(static_cast<DamageState>(state));
        }
        scenario.work = as<hdf5::Reals>(datasets_->work.read(row));
        scenario.mean_days = as<hdf5::Reals>(datasets_->expected_work.read(row));
        return scenario;
    });
}

InputsAsRead ResultReader::inputs(std::string place) const {
    return {description_, [this](int index) { return scenario(index); }, std::move(place)};
}

std::vector<PlacementRow> ResultReader::placement() const {
    return reading([&] { return datasets_->placement.read(); });
}

std::vector<Outcome> ResultReader::outcomes(int case_index) const {
    const std::uint64_t row = case_index;
    const std::uint64_t scenarios = description_.scenarios;
    return reading([&] { return datasets_->outcomes.read({{row, 0}, {1, scenarios}}); });
}

std::vector<Metrics> ResultReader::layer_metrics(int case_index, int layer) const {
    const hdf5::Shape start = {static_cast<std::uint64_t>(case_index), 0,
                               static_cast<std::uint64_t>(layer)};
    const std::uint64_t scenarios = description_.scenarios;
    return reading([&] {
        return datasets_->courses.value().layers.read({start, {1, scenarios, 1}});
    });
}

void ResultReader::for_each_recovery(const std::function<void(FinishedRecovery)>& visit) const {
    std::uint64_t shift_row = 0;
    std::uint64_t decision_row = 0;
    std::uint64_t trip_row = 0;
    std::uint64_t level_row = 0;
    std::uint64_t switching_row = 0;
    std::uint64_t inspection_row = 0;
    const auto& trips = datasets_->trips;
    const auto recovery_of = [&](std::uint64_t index, std::uint64_t scenario, const Outcome& cell) {
        const hdf5::Slab row{{index, scenario, 0}, {1, 1, description_.component_ids.size()}};
        Recovery recovery{
            .metrics = cell.metrics,
            .baseline = cell.baseline,
            .crews = cell.crews,
            .lower_bound = cell.lower_bound,
            .moves = cell.moves,
            .q_samples = cell.q_samples,
            .repaired_at = as<hdf5::Reals>(datasets_->repaired_at.read(row)),
            .shifts = next_events(datasets_->shifts, shift_row, cell.shift_count),
            .decisions = next_events(datasets_->decisions, decision_row, cell.decision_count),
            .trips = trips ? next_events(*trips, trip_row, cell.trip_count) : std::vector<Trip>()};
        if (const auto& inspections = datasets_->inspections;
            inspections && description_.hides_damage(static_cast<int>(index))) {
            recovery.inspections = next_events(*inspections, inspection_row, cell.inspection_count);
            recovery.suspects = as<hdf5::Reals>(datasets_->file.dataset("suspects").read(row));
        }
        const std::optional<CourseGroups>& courses = datasets_->courses;
        if (!courses || cell.level_count == 0) return recovery;
        recovery.layers = courses->layers.read({row.start, {1, 1, description_.layers.size()}});
        recovery.served_at = as<hdf5::Reals>(
            courses->served_at.read({row.start, {1, 1, description_.nodes.size()}}));
        recovery.levels = next_events(courses->levels, level_row, cell.level_count);
        recovery.switching = next_events(courses->switching, switching_row, cell.switching_count);
        return recovery;
    };
    for (int index = 0; index < description_.cases(); ++index) {
        const std::vector<Outcome> cells = outcomes(index);
        for (int scenario = 0; scenario < description_.scenarios; ++scenario) {
            const Outcome& cell = cells[scenario];
            if (!cell.done) continue;
            visit({{index, scenario},
                   reading([&] { return recovery_of(index, scenario, cell); }),
                   cell.effort});
        }
    }
}

void ResultReader::copy_to(Ledger& ledger, const Description& whole,
                           const std::function<void()>& meanwhile) const {
    const std::vector<int> positions = case_positions(description_, whole);
    for_each_recovery([&](FinishedRecovery finished) {
        finished.id.case_index = positions[finished.id.case_index];
        ledger.add(finished);
        meanwhile();
    });
}

}  // namespace gridmend::store
