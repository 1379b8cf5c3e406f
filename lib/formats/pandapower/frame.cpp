#include "formats/pandapower/frame.hpp"

#include <fmt/format.h>

#include <cmath>

#include "formats/grid/bus_model.hpp"
#include "formats/limits.hpp"
#include "formats/text.hpp"

namespace gridmend::pandapower {

namespace {

using Type = JsonTree::Type;

const JsonTree no_value;

/// As a string, or as the {"init": "epsg:31467"} of old versions of geopandas.
std::string crs_of(const JsonTree& table) {
    const JsonTree& crs = table["crs"];
    return crs.type == Type::object ? crs["init"].text : crs.text;
}

}  // namespace

JsonTree unwrap(const JsonTree& value, const std::string& file, std::string_view part) {
    const JsonTree& object = value["_object"].is_null() ? value : value["_object"];
    return object.type == Type::string ? parse_json_tree(object.text, file, part) : object;
}

Frame::Frame(const JsonTree& net, std::string name, std::string file)
    : name_(std::move(name)), file_(std::move(file)), crs_(crs_of(net[name_])) {
    JsonTree table = unwrap(net[name_], file_, fmt::format("the {} table", name_));
    if (table.is_null()) return;
    if (table.type != Type::object) fail("is not a table");
    if (table["features"].type == Type::array) {
        take_features(table["features"]);
    } else if (table["data"].type == Type::array) {
        take_rows(table);
    } else {
        take_columns(std::move(table));
    }
}

void Frame::take_rows(const JsonTree& table) {
    const JsonTree& columns = table["columns"];
    const JsonTree& index = table["index"];
    const JsonTree& data = table["data"];
    if (index.length() != data.length()) fail("does not have an index for each row");
    for (const JsonTree& values : data.items) {
        if (values.length() != columns.length()) fail("has a row that does not fit its columns");
        const int row = add_row(index.item(rows()));
        for (std::size_t i = 0; i < values.length(); ++i) {
            set(row, columns.item(i).text, values.item(i));
        }
    }
}

void Frame::take_columns(JsonTree table) {
    for (std::size_t i = 0; i < table.items.size(); i += 2) {
        JsonTree& column = table.items[i + 1];
        if (column.type != Type::object) fail("is not a table");
        for (std::size_t j = 0; j < column.items.size(); j += 2) {
            const std::optional<int> known = find(column.items[j].text);
            const int row = known ? *known : add_row(column.items[j]);
            set(row, table.items[i].text, std::move(column.items[j + 1]));
        }
    }
}

void Frame::take_features(const JsonTree& features) {
    for (const JsonTree& feature : features.items) {
        const int row = add_row(feature["id"]);
        const JsonTree& properties = feature["properties"];
        for (std::size_t i = 0; properties.type == Type::object && i < properties.items.size();
             i += 2) {
            set(row, properties.items[i].text, properties.items[i + 1]);
        }
        if (!feature["geometry"].is_null()) set(row, "geo", feature["geometry"]);
    }
}

int Frame::add_row(const JsonTree& index) {
    if (!can_be_id(index.text) || trim(index.text) != index.text) fail("has a row with no index");
    if (!rows_.emplace(index.text, rows()).second) {
        fail(fmt::format("has the index {} twice", quote(index.text)));
    }
    index_.push_back(index.text);
    return rows() - 1;
}

void Frame::set(int row, const std::string& column, JsonTree value) {
    std::vector<JsonTree>& values = columns_[column];
    if (row >= values.size()) {
        cells_ += row + 1 - values.size();
        if (cells_ > limits::cells)
            fail(fmt::format("passes the limit of {} cells", limits::cells));
        values.resize(row + 1);
    }
    // A NumPy number in a column of objects is wrapped with its class.
    values[row] = value["_object"].is_null() ? std::move(value) : JsonTree(value["_object"]);
}

std::optional<int> Frame::find(const std::string& index) const {
    const auto found = rows_.find(index);
    return found == rows_.end() ? std::nullopt : std::optional(found->second);
}

std::vector<std::string> Frame::labels() const {
    std::vector<std::string> labels;
    std::unordered_map<std::string, int> uses;
    for (int row = 0; row < rows(); ++row) {
        ++uses[labels.emplace_back(trim(value(row, "name").text))];
    }
    const auto is_own_name = [&](const std::string& text) {
        return can_be_id(text) && uses[text] == 1;
    };
    for (int row = 0; row < rows(); ++row) {
        if (is_own_name(labels[row])) continue;
        labels[row] = is_own_name(index_[row]) ? "index " + index_[row] : index_[row];
    }
    return labels;
}

const JsonTree& Frame::value(int row, std::string_view column) const {
    const auto found = columns_.find(column);
    return found != columns_.end() && row < found->second.size() ? found->second[row] : no_value;
}

std::optional<double> Frame::optional_number(int row, std::string_view column) const {
    if (value(row, column).is_null()) return std::nullopt;
    return number(row, column);
}

double Frame::number(int row, std::string_view column) const {
    const std::optional<double> parsed = parse_number(value(row, column).text);
    if (!parsed) fail(row, column, "is not a number");
    if (std::abs(*parsed) > limits::quantity) fail(row, column, "is too large");
    return *parsed;
}

bool Frame::flag(int row, std::string_view column, bool fallback) const {
    if (value(row, column).is_null()) return fallback;
    const std::string word = lower(value(row, column).text);
    if (!is_among(word, "true false 1 0")) fail(row, column, "is not true or false");
    return is_among(word, "true 1");
}

int Frame::row_in(const Frame& other, int row, std::string_view column) const {
    if (const std::optional<int> found = other.find(value(row, column).text)) return *found;
    fail(row, column, fmt::format("is not in the {} table", other.name_));
}

void Frame::fail(int row, std::string_view column, std::string_view fault) const {
    const JsonTree& cell = value(row, column);
    const std::string is =
        cell.is_null() ? "missing" : fmt::format("{}, which {}", quote(cell.text), fault);
    throw InputError({file_}, fmt::format("in {} {}, {} is {}", name_, index_[row], column, is));
}

void Frame::fail(std::string_view fault) const {
    throw InputError({file_}, fmt::format("the {} table {}", name_, fault));
}

}  // namespace gridmend::pandapower
