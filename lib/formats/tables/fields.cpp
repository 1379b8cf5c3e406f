#include "formats/tables/fields.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "formats/text.hpp"
#include "network/geography.hpp"

namespace gridmend {

namespace {

/// Each field's names from a list with commas, best first.
Fields::Names listed(std::initializer_list<std::pair<std::string, std::string_view>> lists) {
    Fields::Names names;
    for (const auto& [field, list] : lists) {
        for (const std::string_view name : split(list, ",")) names[field].emplace_back(name);
    }
    return names;
}

}  // namespace

Fields node_fields(const std::vector<std::string>& mappings) {
    return {listed({{"id",
                     "id,node id,bus id,node,bus,bus i,bus number,name,node name,bus name,"
                     "objectid,fid"},
                    {"kind", "kind"},
                    {"type", "type,node type,bus type,class,category,power"},
                    {"source", "source,is source,slack"},
                    {"demand",
                     "demand,demand kw,load kw,kw load,p kw,kw,demand mw,load mw,mw load,"
                     "p mw,pd,mw,load,customers,population,people"},
                    {"weight", "weight,priority weight"},
                    {"lon", "lon,longitude,lng,long"},
                    {"lat", "lat,latitude"},
                    {"x", "x,x coord,easting"},
                    {"y", "y,y coord,northing"},
                    {"kv", "kv,base kv,vn kv,voltage kv,v nom"},
                    {"vs30", "vs30,vs30 m/s"}}),
            mappings, "node_columns"};
}

Fields link_fields(const std::vector<std::string>& mappings) {
    return {listed({{"id", "id,link id,line id,edge id,branch id,arc id,uid,name,objectid,fid"},
                    {"from",
                     "from,from node,from bus,from id,start node,f bus,bus0,bus1,node1,"
                     "start,source"},
                    {"to", "to,to node,to bus,to id,end node,t bus,bus2,bus1,node2,end,target"},
                    {"kind", "kind"},
                    {"type", "type,link type,line type,edge type,branch type,arc type,class"},
                    {"status", "status,closed,in service,br status,enabled"},
                    {"open", "open,is open,normally open"},
                    {"length",
                     "length_km,length m,length mi,length miles,length kft,length ft,"
                     "length feet,length metres,length meters,km,length,len,distance"}}),
            mappings, "link_columns"};
}

Fields::Fields(Names usual, const std::vector<std::string>& mappings, std::string option)
    : names_(std::move(usual)), option_(std::move(option)) {
    for (const std::string& mapping : mappings) {
        const std::size_t equals = mapping.find('=');
        std::string field = lower(trim(mapping.substr(0, equals)));
        if (field == "length_km") field = "length";
        if (!names_.contains(field)) {
            std::vector<std::string> fields;
            for (const auto& entry : names_) fields.push_back(entry.first);
            throw InputError(fmt::format("{} has the field {}, which is not one of {}", option_,
                                         quote(field), fmt::join(fields, ", ")));
        }
        const std::string column(trim(mapping.substr(equals + 1)));
        const auto same = [&](const std::string& name) {
            return name_key(name) == name_key(column);
        };
        for (auto& [other, names] : names_) {
            if (std::count(mapped_.begin(), mapped_.end(), other) == 0) std::erase_if(names, same);
        }
        names_[field].assign(column.empty() ? 0 : 1, column);
        if (!column.empty()) mapped_.push_back(field);
    }
}

ColumnNames Fields::names(const std::string& field) const {
    return {names_.at(field).begin(), names_.at(field).end()};
}

ColumnNames Fields::all_names() const {
    ColumnNames all;
    for (const auto& [field, names] : names_) all.insert(all.end(), names.begin(), names.end());
    return all;
}

Column Fields::find(const Table& table, const std::string& field) const {
    const bool mapped = std::find(mapped_.begin(), mapped_.end(), field) != mapped_.end();
    if (mapped && !names_.at(field).empty()) return table.column(names(field));
    return table.find_column(names(field));
}

int Fields::require(const Table& table, const std::string& field) const {
    if (const Column column = find(table, field)) return *column;
    throw InputError(table.header_location(),
                     fmt::format("{}; name it with the {} option, as in {}=COLUMN",
                                 table.lacks(field), option_, field));
}

std::vector<std::string> Fields::unused(const Table& table) const {
    std::vector<std::string> columns = table.header();
    for (const auto& entry : names_) {
        if (const Column column = find(table, entry.first)) columns[*column].clear();
    }
    std::erase(columns, "");
    return columns;
}

PositionColumns::PositionColumns(const Table& table, const Fields& fields)
    : table_(table), in_degrees_(fields.find(table, "lon") || fields.find(table, "lat")) {
    if (in_degrees_) {
        east_ = fields.require(table, "lon");
        north_ = fields.require(table, "lat");
    } else if (fields.find(table, "x") && fields.find(table, "y")) {
        east_ = fields.find(table, "x");
        north_ = fields.find(table, "y");
    }
}

std::optional<Position> PositionColumns::read(int row) const {
    const Cell east = table_.cell(row, east_);
    const Cell north = table_.cell(row, north_);
    if (east.missing() && north.missing()) return std::nullopt;
    if (!in_degrees_) {
        return Position{east.number(), north.number()};
    }
    return Position{wrap_longitude(east.number_within(-180, 360)), north.number_within(-90, 90)};
}

}  // namespace gridmend
