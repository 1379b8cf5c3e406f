#include "formats/crews/travel_table.hpp"

#include <fmt/format.h>

#include <cmath>

#include "formats/columns/amounts.hpp"
#include "formats/columns/columns.hpp"
#include "formats/sheets/remarks.hpp"
#include "formats/table_reader.hpp"

namespace gridmend {

namespace {

constexpr double longest_days = 1000;
constexpr std::string_view end_qualifiers = "node bus site place component id name location";

const std::vector<Field> travel_fields = {{.name = "from",
                                           .names = "from,origin,start,source",
                                           .words = "from origin",
                                           .qualifiers = end_qualifiers},
                                          {.name = "to",
                                           .names = "to,destination,end,target,dest",
                                           .words = "to destination",
                                           .qualifiers = end_qualifiers},
                                          {.name = "hours",
                                           .names = "hours,minutes,days,time,duration,travel time",
                                           .words = "time duration trip travel drive",
                                           .qualifiers = "driving est estimated total",
                                           .measure = Measure::time,
                                           .fits = is_duration,
                                           .topic = "the time of a trip"}};

const Unit* time_unit_in(std::string_view heading) {
    for (const std::string& word : words_of(heading)) {
        if (const Unit* const unit = find_unit(word, Measure::time)) return unit;
    }
    return nullptr;
}

class TravelReader {
  public:
    TravelReader(const Table& table, const PlaceFinder& finder) : table_(table), finder_(finder) {
        ways_.as_listed = true;
        ways_.access.resize(finder.places().count());
    }

    void read_rows(const Columns& columns) {
        const int from = columns.require("from"), to = columns.require("to"),
                  time = columns.require("hours");
        const Unit* const unit = time_unit_in(table_.heading(time));
        for (int row = 0; row < table_.rows(); ++row) {
            const int start = vertex(row, from);
            add(start, vertex(row, to), row, time, unit);
        }
    }

    /// The corner may name the unit.
    void read_square() {
        const Unit* const named = time_unit_in(table_.heading(0));
        for (int column = 1; column < table_.header().size(); ++column) {
            const std::string& id = table_.header()[column];
            const std::optional<int> place = finder_.find(id);
            if (!place && !holds_a_time(column)) continue;
            if (!place) {
                throw InputError(
                    table_.header_location(),
                    fmt::format("the column {} {}; trips need the columns from, to and hours, or "
                                "else places along the top and down the side",
                                quote(id), unknown(id)));
            }
            const int to = vertex(*place);
            for (int row = 0; row < table_.rows(); ++row) {
                const int from = vertex(row, 0);
                if (!table_.cell(row, column).missing())
                    add(from, to, row, column, named != nullptr ? named : find_unit("hours"));
            }
        }
    }

    Ways finish(Notes& notes) {
        if (ways_.vertices == 0 || table_.rows() == 0)
            throw InputError({table_.file()}, "the table has no trip");
        for (const auto& [ends, trip] : trips_) {
            ways_.ways.push_back({ends.first, ends.second, trip.days});
            if (!trips_.contains({ends.second, ends.first}))
                ways_.ways.push_back({ends.second, ends.first, trip.days});
        }
        const std::size_t pairs = std::size_t{1} * ways_.vertices * (ways_.vertices - 1);
        if (ways_.ways.size() < pairs) {
            notes.push_back(
                fmt::format("{} has no trip for {} of places; crews go by way of other places",
                            table_.file(), count_of((pairs - ways_.ways.size()) / 2, "pair")));
        }
        const Places& places = finder_.places();
        for (int place = 0; place < places.count(); ++place) {
            const Link* const link = places.link(place);
            if (link == nullptr || ways_.access[place].vertex >= 0) continue;
            ways_.access[place] =
                ways_.access[ways_.access[link->to].vertex >= 0 ? link->to : link->from];
        }
        return std::move(ways_);
    }

  private:
    struct Listed {
        double days = 0;
        int line = 0;
    };

    std::string unknown(const std::string& id) const {
        return "is neither in the network nor a yard of the roster" + finder_.suggest(id);
    }

    bool holds_a_time(int column) const {
        for (int row = 0; row < table_.rows(); ++row) {
            if (is_duration(table_.cell(row, column).text())) return true;
        }
        return false;
    }

    int vertex(int place) {
        int& own = ways_.access[place].vertex;
        if (own < 0) own = ways_.vertices++;
        return own;
    }

    int vertex(int row, int column) {
        const Cell cell = table_.cell(row, column);
        if (const std::optional<int> place = finder_.find(cell.id())) return vertex(*place);
        cell.fail(unknown(cell.text()));
    }

    void add(int from, int to, int row, int column, const Unit* unit) {
        const Cell cell = table_.cell(row, column);
        if (from == to && (cell.missing() || lower(cell.text()) == "x")) return;
        if (!cell.missing() && (cell.text().starts_with('-') || cell.text().starts_with("\u2212")))
            cell.fail("is negative; a trip takes no time or more");
        const std::optional<double> days = read_duration(cell, unit);
        if (!days) cell.fail("has no unit; call the column \"hours\" or \"minutes\"");
        if (*days > longest_days) cell.fail(fmt::format("is over {} days", longest_days));
        if (from == to) return;
        const auto [listed, is_new] =
            trips_.try_emplace({from, to}, Listed{*days, table_.where(row).line});
        if (std::abs(listed->second.days - *days) > 1e-9) {
            cell.fail(fmt::format("is not the {:g} hours that line {} gives for the same trip",
                                  24 * listed->second.days, listed->second.line));
        }
    }

    const Table& table_;
    const PlaceFinder& finder_;
    Ways ways_;
    std::map<std::pair<int, int>, Listed> trips_;
};

}  // namespace

Ways read_travel(InputFiles& files, const std::filesystem::path& file, const PlaceFinder& finder,
                 Notes& notes) {
    const Fields fields(travel_fields, {}, "");
    const HeaderTest is_field = fields.header_test();
    const HeaderTest is_place = [&](const std::string& cell) {
        return finder.find(cell).has_value();
    };
    const Sheet sheet = read_sheet(files, file, is_field, "travel trips trip");
    const bool is_square = sheet.shows(is_field) < 2;
    // The corner of a square counts, so that its top row shows no fewer names than any other.
    const HeaderTest is_edge = [&](const std::string& cell) {
        return is_place(cell) || !is_duration(cell);
    };
    Table table = sheet.table(!is_square                  ? is_field
                              : sheet.shows(is_place) > 1 ? is_place
                                                          : is_edge);
    const Columns columns(table, fields);
    const Column first = is_square ? 0 : columns["from"];
    drop_remarks(
        table, [&](int row) { return is_place(table.cell(row, first).text()); }, notes);

    TravelReader reader(table, finder);
    if (is_square) {
        reader.read_square();
    } else {
        columns.settle(notes);
        reader.read_rows(columns);
    }
    return reader.finish(notes);
}

}  // namespace gridmend
