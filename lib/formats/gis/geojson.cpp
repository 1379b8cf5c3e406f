#include "formats/gis/geojson.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <map>
#include <nlohmann/json.hpp>
#include <sstream>

#include "formats/limits.hpp"
#include "formats/text.hpp"

namespace gridmend {

namespace {

using Json = nlohmann::json;

/// A member of an object, or null.
const Json& member(const Json& object, const char* key) {
    static const Json null;
    const auto found = object.find(key);
    return found == object.end() ? null : *found;
}

std::string to_cell(const Json& value) {
    if (value.is_string()) return std::string(trim(value.get_ref<const std::string&>()));
    if (value.is_number_float()) return fmt::format("{}", value.get<double>());
    return value.is_null() ? "" : value.dump();
}

Position read_position(const Json& pair, const Location& where) {
    const auto usable = [&](int i) {
        return pair[i].is_number() && std::abs(pair[i].get<double>()) <= limits::quantity;
    };
    if (!pair.is_array() || pair.size() < 2 || !usable(0) || !usable(1)) {
        throw InputError(where, "a position of this feature is not [longitude, latitude]");
    }
    return {pair[0].get<double>(), pair[1].get<double>()};
}

/// Adds the parts in arrays that are nested `depth` deep above a list of positions.
void gather_parts(const Json& coordinates, int depth, bool are_lines, ShapeBuilder& shape,
                  const Location& where) {
    if (!coordinates.is_array()) read_position(coordinates, where);
    Stroke vertices;
    for (const Json& part : coordinates) {
        if (depth > 0) {
            gather_parts(part, depth - 1, are_lines, shape, where);
        } else {
            vertices.push_back(read_position(part, where));
        }
    }
    are_lines ? shape.add_line(std::move(vertices)) : shape.add_place(vertices);
}

void gather_geometry(const Json& geometry, ShapeBuilder& shape, const Location& where) {
    static const std::map<std::string, int> depths = {{"MultiPoint", 0},
                                                      {"LineString", 0},
                                                      {"MultiLineString", 1},
                                                      {"Polygon", 1},
                                                      {"MultiPolygon", 2}};
    const std::string type = to_cell(member(geometry, "type"));
    const Json& coordinates = member(geometry, "coordinates");
    if (type == "GeometryCollection") {
        for (const Json& part : member(geometry, "geometries")) gather_geometry(part, shape, where);
    } else if (type != "Point" && !depths.contains(type) && !geometry.empty()) {
        throw InputError(where, fmt::format("the geometry is {}, which is not a point, a line or a "
                                            "polygon",
                                            quote(type)));
    } else if (coordinates.empty()) {
        if (type.ends_with("LineString")) shape.add_line({});
    } else if (type == "Point") {
        shape.add_place({read_position(coordinates, where)});
    } else {
        gather_parts(coordinates, depths.at(type), type.ends_with("LineString"), shape, where);
    }
}

/// As GeoJSON named one before RFC 7946, and as GIS programs still do.
std::string named_crs(const Json& crs) {
    if (crs.is_string()) return to_cell(crs);
    const Json& properties = member(crs, "properties");
    return to_cell(member(properties, properties.contains("code") ? "code" : "name"));
}

/// Gathers features into a table with a column for each property that any of them has.
class LayerBuilder {
  public:
    void add(const Json& feature, Shape shape, const Location& where) {
        if (rows_.empty()) header_.line = where.line;
        rows_.push_back({.line = where.line, .shape = std::move(shape)});
        bool has_id = false;
        if (const Json& properties = member(feature, "properties"); properties.is_object()) {
            for (const auto& [name, value] : properties.get_ref<const Json::object_t&>()) {
                set(name, value, where);
                has_id |= name_key(name) == "id";
            }
        }
        // "fid" is the last name tried for an id, so a property that serves as one comes first.
        if (!has_id && feature.contains("id") && !member(feature, "properties").contains("fid")) {
            set("fid", member(feature, "id"), where);
        }
    }

    Table finish(const std::string& file) { return {file, std::move(header_), std::move(rows_)}; }

  private:
    void set(const std::string& name, const Json& value, const Location& where) {
        const auto [entry, is_new] = columns_.emplace(name, columns_.size());
        if (is_new) header_.cells.push_back(name);
        if (columns_.size() > limits::columns || columns_.size() * rows_.size() > limits::cells) {
            throw InputError(where, fmt::format("the properties pass the limit of {} names or {} "
                                                "values",
                                                limits::columns, limits::cells));
        }
        std::vector<std::string>& cells = rows_.back().cells;
        cells.resize(std::max(cells.size(), entry->second + 1));
        cells[entry->second] = to_cell(value);
    }

    std::map<std::string, std::size_t> columns_;
    Table::Row header_;
    std::vector<Table::Row> rows_;
};

/// Takes each feature as the parser finishes it, which gives its line and keeps no large tree.
class FeatureReader {
  public:
    FeatureReader(std::string_view text, const std::string& file)
        : text_(text), stream_(std::string(text)), here_{file, 1} {}

    Table read() {
        std::string crs;
        try {
            const Json rest = Json::parse(stream_, [this](int depth, auto event, Json& value) {
                return on(depth, event, value);
            });
            if (!member(rest, "features").is_array()) {
                throw InputError({here_.file}, "this JSON is not a GeoJSON FeatureCollection");
            }
            crs = named_crs(member(rest, "crs"));
        } catch (const Json::exception& error) {
            const std::string_view what = error.what();
            const std::size_t dash = what.find(" - ");
            const std::string_view cause = what.substr(dash == what.npos ? 0 : dash + 3);
            throw InputError(where(), fmt::format("this is not valid JSON: {}",
                                                  cause.substr(0, cause.find("; last read"))));
        }
        Table table = features_.finish(here_.file);
        table.drawn = true;
        table.crs = crs;
        return table;
    }

  private:
    const Location& where() {
        const std::size_t offset = stream_.rdbuf()->pubseekoff(0, std::ios::cur, std::ios::in);
        const std::string_view passed = text_.substr(counted_, offset - counted_);
        here_.line += static_cast<int>(std::count(passed.begin(), passed.end(), '\n'));
        counted_ = offset;
        return here_;
    }

    /// Returns whether the parser is to keep the value.
    bool on(int depth, Json::parse_event_t event, const Json& value) {
        using Event = Json::parse_event_t;
        if (depth > limits::nesting) {
            throw InputError(where(), fmt::format("brackets are nested deeper than the limit of {}",
                                                  limits::nesting));
        }
        if (depth == 1 && event == Event::key) {
            in_features_ = value == "features";
            return in_features_ || value == "crs";
        }
        if (depth != 2 || !in_features_) return true;
        if (event == Event::object_start) {
            where();
            return true;
        }
        if (event != Event::object_end) throw InputError(where(), "a feature is not an object");
        add(value);
        return false;
    }

    void add(const Json& feature) {
        ShapeBuilder shape;
        gather_geometry(member(feature, "geometry"), shape, here_);
        features_.add(feature, shape.finish(), here_);
    }

    std::string_view text_;
    std::istringstream stream_;
    Location here_;
    std::size_t counted_ = 0;  ///< The bytes whose line ends `here_` has counted.
    bool in_features_ = false;
    LayerBuilder features_;
};

}  // namespace

Table parse_geojson(std::string_view text, const std::string& file) {
    return FeatureReader(text, file).read();
}

}  // namespace gridmend
