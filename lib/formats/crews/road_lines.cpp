#include "formats/crews/road_lines.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "formats/columns/amounts.hpp"
#include "formats/columns/columns.hpp"
#include "formats/gis/geos.hpp"
#include "formats/gis/projection.hpp"
#include "formats/table_reader.hpp"

namespace gridmend {

namespace {

constexpr double km_per_mile = 1.609344;

bool says_closed(std::string_view text) {
    return is_among(
        name_key(text),
        "closed roadclosed blocked impassable flooded washedout collapsed destroyed shut");
}

bool says_open(std::string_view text) {
    return is_among(name_key(text),
                    "open reopened passable clear cleared ok normal active inservice");
}

bool is_road_state(std::string_view text) {
    return says_closed(text) || says_open(text) || is_yes_or_no(text);
}

constexpr std::string_view closure_topic = "a mark of closed roads";
constexpr std::string_view closure_qualifiers = "road street now currently current traffic to";

const std::vector<Field> road_fields = {
    {.name = "closed",
     .names = "closed",
     .words = "closed closure blocked impassable flooded",
     .qualifiers = closure_qualifiers,
     .others = "date time since reason",
     .fits = is_road_state,
     .topic = closure_topic,
     .many = true},
    {.name = "open",
     .names = "open",
     .words = "open passable",
     .qualifiers = closure_qualifiers,
     .fits = is_road_state,
     .topic = closure_topic,
     .many = true},
    {.name = "status",
     .words = "status",
     .hints = "condition state",
     .qualifiers = closure_qualifiers,
     .fits = is_road_state,
     .betrays = says_closed,
     .topic = closure_topic,
     .many = true,
     .wordy = true},
    {.name = "access", .names = "motor vehicle,vehicle,access"},
    {.name = "oneway", .names = "oneway"},
    {.name = "junction", .names = "junction"},
    {.name = "highway", .names = "highway,fclass"},
    {.name = "speed",
     .names = "speed kmh,speed kph,speed km/h,kmh,speed mph,mph,speed,maxspeed,speed limit"},
    {.name = "geometry", .names = "wkt,geometry,geom"}};

class RoadTags {
  public:
    RoadTags(const Table& table, const Columns& columns) : table_(table), columns_(columns) {
        for (const char* name :
             {"railway", "waterway", "power", "barrier", "building", "boundary"}) {
            if (const Column column = table.find_column({name})) other_things_.push_back(*column);
        }
    }

    bool is_for_trucks(int row) const {
        const std::string type = tag(row, "highway");
        if (is_among(type,
                     "footway path cycleway steps pedestrian bridleway corridor platform proposed "
                     "construction abandoned"))
            return false;
        return !type.empty() || std::ranges::all_of(other_things_, [&](int column) {
            return table_.cell(row, column).missing();
        });
    }

    Road read(int row) const {
        const std::string oneway = tag(row, "oneway");
        Road road{.closed = is_closed(row), .speed_kmh = speed(row)};
        if (is_among(oneway, "yes true 1") ||
            (oneway.empty() && tag(row, "junction") == "roundabout"))
            road.direction = Road::Direction::forward;
        if (is_among(oneway, "-1 reverse")) road.direction = Road::Direction::backward;
        return road;
    }

  private:
    std::string tag(int row, const char* field) const {
        return lower(table_.cell(row, columns_[field]).text());
    }

    bool is_closed(int row) const {
        bool closed = tag(row, "access") == "no";
        for (const std::string_view field : {"closed", "open", "status"}) {
            for (const int column : columns_.all(field)) {
                const Cell cell = table_.cell(row, column);
                if (cell.missing() || says_open(cell.text())) continue;
                if (!is_road_state(cell.text())) cell.fail("is neither open nor closed");
                closed |= says_closed(cell.text()) || cell.boolean() == (field == "closed");
            }
        }
        return closed;
    }

    /// OpenStreetMap also has words here, such as "walk" and "DE:urban", and lists such as "50;30".
    std::optional<double> speed(int row) const {
        const Cell cell = table_.cell(row, columns_["speed"]);
        const std::string_view numeral =
            std::string_view(cell.text()).substr(0, cell.text().find_first_not_of("-0123456789.,"));
        if (cell.missing() || numeral.empty()) return std::nullopt;
        const double number = cell.within(cell.number_in(numeral, 0, 500), 0, 500);
        const bool in_miles =
            is_titled(cell.text() + " " + table_.heading(columns_.require("speed")), "mph");
        return number > 0 ? std::optional(std::max(number, 0.1) * (in_miles ? km_per_mile : 1))
                          : std::nullopt;
    }

    const Table& table_;
    const Columns& columns_;
    std::vector<int> other_things_;
};

}  // namespace

std::vector<Road> read_roads(InputFiles& files, const std::filesystem::path& file, Notes& notes) {
    const Fields fields(road_fields, {}, "");
    Table table =
        read_sheet(files, file, fields.header_test(), "roads road streets highways lines edges")
            .table(fields.header_test());
    const Columns columns(table, fields);
    if (const Column geometry = columns["geometry"]; geometry && !table.drawn)
        draw_from_wkt(table, *geometry);
    if (!table.crs.empty()) project_to_degrees(table, table.crs, notes);
    columns.settle(notes);

    const RoadTags tags(table, columns);
    std::vector<Road> roads;
    for (int row = 0; row < table.rows(); ++row) {
        if (table.shape(row).strokes.empty() || !tags.is_for_trucks(row)) continue;
        if (!within_degrees(table.shape(row)))
            throw InputError(
                table.where(row),
                "the road is not in longitude and latitude, and the file names no projection");
        const Road road = tags.read(row);
        for (Stroke& stroke : table.shape(row).strokes)
            roads.emplace_back(road).stroke = std::move(stroke);
    }
    if (roads.empty())
        throw InputError({table.file()}, "there is no road: roads are lines, as in a GeoJSON file");
    notes.push_back(fmt::format("{} has {}, of which {} closed", table.file(),
                                count_of(roads.size(), "road"),
                                std::ranges::count(roads, true, &Road::closed)));
    return roads;
}

}  // namespace gridmend
