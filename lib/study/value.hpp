#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <variant>
#include <vector>

#include "common/input_error.hpp"

namespace gridmend {

/// A TOML value that knows where it was written.
struct Value {
    struct List {};
    struct Table {};

    std::variant<Table, List, bool, std::int64_t, double, std::string> data;
    std::vector<Value> items;  ///< Of a list, or of a table in the order of their lines.
    std::string key;           ///< In its table.
    Location where;
    bool overridden = false;  ///< It comes from --set.
    bool is_path = false;     ///< It was read as the name of a file or folder.

    template <class Type>
    bool is() const {
        return std::holds_alternative<Type>(data);
    }

    /// A table's item, or null.
    const Value* find(std::string_view name) const;

    /// Gives a table this item, in place of any with the same key.
    void put(Value item);
};

/// Throws InputError. `text` is UTF-8.
Value parse_toml(std::string_view text, const std::string& file);

/// The value as it is written in TOML, on one line.
std::string to_toml(const Value& value);

/// A table as a TOML file, with a header for each table in it.
std::string to_toml_file(const Value& table);

/// The key as it is written in TOML: bare if it can be.
std::string to_toml_key(const std::string& key);

}  // namespace gridmend
