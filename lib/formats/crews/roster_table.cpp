#include "formats/crews/roster_table.hpp"

#include <fmt/format.h>

#include <cmath>

#include "formats/columns/amounts.hpp"
#include "formats/columns/positions.hpp"
#include "formats/gis/projection.hpp"
#include "formats/limits.hpp"
#include "formats/sheets/remarks.hpp"
#include "formats/table_reader.hpp"
#include "formats/tables/network_fields.hpp"

namespace gridmend {

namespace {

constexpr std::string_view hours_topic = "hours of duty";

bool has_a_dash(std::string_view text) {
    return text.find_first_of("0123456789") == 0 &&
           text.find_first_of(":aA") != std::string_view::npos &&
           text.find('-') != std::string_view::npos && text.find('-') == text.rfind('-');
}

const std::vector<Field>& roster_fields() {
    static const std::vector<Field> fields = [] {
        std::vector<Field> own = {
            {.name = "id",
             .names = "id,crew,crew id,crew name,name,team,unit,truck,crew number,crew no",
             .words = "id name",
             .qualifiers = "crew team"},
            {.name = "from_day",
             .names = "from day,start day,arrival day,arrives,arrival,available from,day",
             .words = "arrive arrives arrival available eta",
             .hints = "day days",
             .qualifiers = "from on after start hour hours hrs h",
             .fits = is_duration,
             .topic = "a day of arrival",
             .wordy = true},
            {.name = "hours",
             .names = "hours,shift,duty hours,working hours,work hours,shift hours,schedule",
             .hints = "hours shift duty schedule",
             .betrays = has_a_dash,
             .topic = hours_topic,
             .wordy = true},
            {.name = "shift_start",
             .names = "shift start,start time,shift from,on duty,time in,starts",
             .topic = hours_topic},
            {.name = "shift_end",
             .names = "shift end,end time,shift to,off duty,time out,ends,end,finish",
             .topic = hours_topic},
            {.name = "start", .names = "start"},
            {.name = "trade",
             .names = "trade,trades,skill,skills,craft,crew type,type",
             .words = "trade trades skill skills craft",
             .qualifiers = "crew",
             .topic = "a trade"},
            {.name = "pace",
             .names = "pace",
             .words = "pace productivity efficiency",
             .hints = "speed rate",
             .qualifiers = "work crew factor relative",
             .others = "kmh km mph pay hourly",
             .fits = is_amount,
             .topic = "a pace"},
            {.name = "count",
             .names = "count,crews,number of crews,crew count,quantity,qty",
             .fits = is_amount},
            {.name = "at",
             .names = "at,yard,depot,base,start at,starts at,start node,node,bus,site,place",
             .words = "yard depot base staging",
             .qualifiers = "home start starting area node id name location",
             .topic = position_topic}};
        for (const char* name : {"lon", "lat", "x", "y", "location", "lat_lon", "lon_lat"})
            own.push_back(node_list_fields()[name]);
        own.push_back({.name = "location_name",
                       .names = "location,start location,position",
                       .topic = position_topic});
        return own;
    }();
    return fields;
}

class RosterReader {
  public:
    RosterReader(const Table& table, const Columns& columns)
        : table_(table),
          columns_(columns),
          positions_(table, columns),
          at_(columns["at"] ? columns["at"] : columns["location_name"]),
          start_(columns["shift_start"]) {
        // A column called "start" is a time beside an end, and otherwise a place.
        Column& start = columns["shift_end"] ? start_ : at_;
        if (!start) start = columns["start"];
        if (start_ || columns["shift_end"]) columns.require(start_ ? "shift_end" : "shift_start");
    }

    RosterRow read(int row) const {
        const auto cell = [&](const char* field) { return table_.cell(row, columns_[field]); };
        RosterRow crew{.id = cell("id").id(), .where = table_.where(row)};
        if (const Cell at = table_.cell(row, at_); !at.missing()) crew.at = at.id();
        crew.position = table_.shape(row).point ? table_.shape(row).point : positions_.read(row);
        if (crew.position && !within_degrees(*crew.position))
            throw InputError(crew.where, "the position is not a longitude and a latitude");
        if (!cell("trade").missing()) crew.trade = lower(cell("trade").id());
        if (!cell("from_day").missing())
            crew.from_day =
                read_day(cell("from_day"), table_.heading(columns_.require("from_day")));
        const Cell start = table_.cell(row, start_);
        crew.duty = start.missing() && cell("shift_end").missing()
                        ? read_duty(cell("hours"))
                        : read_duty(start, cell("shift_end"));
        if (const Cell pace = cell("pace"); pace.text().ends_with('%')) {
            crew.pace = pace.within(
                pace.number_in(trim(pace.text().substr(0, pace.text().size() - 1)), 1, 1e4) / 100,
                0.01, 100);
        } else if (!pace.missing()) {
            crew.pace = pace.number_within(0.01, 100);
        }
        return crew;
    }

    /// Nothing for a row that is just one crew.
    std::optional<int> count(int row) const {
        const Cell cell = table_.cell(row, columns_["count"]);
        if (cell.missing() || cell.number() == 1) return std::nullopt;
        const double count = cell.number_within(0, limits::crews);
        if (count != std::floor(count)) cell.fail("is not a whole number of crews");
        return static_cast<int>(count);
    }

  private:
    const Table& table_;
    const Columns& columns_;
    PositionColumns positions_;
    Column at_;
    Column start_;
};

}  // namespace

std::vector<RosterRow> read_roster(InputFiles& files, const std::filesystem::path& file,
                                   Notes& notes) {
    const Fields fields(roster_fields(), {}, "");
    Table table = read_sheet(files, file, fields.header_test(), "roster crews crew")
                      .table(fields.header_test());
    if (!table.crs.empty()) project_to_degrees(table, table.crs, notes);
    const Columns columns(table, fields);
    columns.require("id");
    drop_remarks(
        table,
        [&](int row) {
            return !table.cell(row, columns["at"]).missing() && !is_prose(table.row(row));
        },
        notes);
    columns.settle(notes);

    const RosterReader reader(table, columns);
    std::vector<RosterRow> crews;
    std::map<std::string, int> lines;
    for (int row = 0; row < table.rows(); ++row) {
        const std::optional<int> count = reader.count(row);
        for (int number = 1; number <= count.value_or(1); ++number) {
            RosterRow& crew = crews.emplace_back(reader.read(row));
            if (count) crew.id += fmt::format("-{}", number);
            if (const auto [first, is_new] = lines.emplace(lower(crew.id), crew.where.line);
                !is_new) {
                throw InputError(crew.where, fmt::format("the crew {} is already on line {}",
                                                         quote(crew.id), first->second));
            }
        }
        if (crews.size() > limits::crews)
            throw InputError(table.where(row),
                             fmt::format("a roster may have {} crews at most", limits::crews));
    }
    if (crews.empty()) throw InputError({table.file()}, "the roster has no crew");
    return crews;
}

std::vector<std::string> trade_names(std::string_view trade) {
    const std::string text = replaced(replaced(lower(trade), " and ", "+"), " or ", "+");
    std::vector<std::string> names;
    for (const std::string_view part : split(text, "+,;/&|")) {
        if (is_among(trim(part), "any all *")) return {};
        if (!trim(part).empty()) names.emplace_back(trim(part));
    }
    return names;
}

}  // namespace gridmend
