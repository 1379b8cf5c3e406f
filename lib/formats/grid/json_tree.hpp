#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "common/input_error.hpp"

namespace gridmend {

/// A JSON value, with scalars kept as text. Readers that use it need not compile a JSON library.
struct JsonTree {
    enum class Type { null, scalar, string, array, object };

    Type type = Type::null;
    std::string text;             ///< Of a string, or of a number, true or false.
    std::vector<JsonTree> items;  ///< Of an array; of an object, each key and then its value.

    bool is_null() const { return type == Type::null; }

    /// Null if this is no object, or has no such member.
    const JsonTree& operator[](std::string_view key) const;

    /// Null if this is no array, or is too short.
    const JsonTree& item(std::size_t position) const;

    /// 0 if this is no array.
    std::size_t length() const { return type == Type::array ? items.size() : 0; }
};

/// Takes Python's NaN and Infinity as null. An InputError names the line, or else `part` if the
/// text is only that part of the file.
JsonTree parse_json_tree(std::string text, const std::string& file, std::string_view part = "");

}  // namespace gridmend
