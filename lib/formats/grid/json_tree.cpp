#include "formats/grid/json_tree.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <nlohmann/json.hpp>

#include "formats/limits.hpp"

namespace gridmend {

namespace {

const JsonTree null_tree;

std::string without_python_numbers(std::string text) {
    std::string plain;
    std::size_t copied = 0;
    bool in_string = false;
    for (std::size_t i = 0; i < text.size(); ++i) {
        if (text[i] == '"') in_string = !in_string;
        if (in_string) {
            i += text[i] == '\\';
            continue;
        }
        for (const std::string_view word : {"NaN", "Infinity", "-Infinity"}) {
            if (!std::string_view(text).substr(i).starts_with(word)) continue;
            plain.append(text, copied, i - copied) += "null";
            copied = i + word.size();
            i = copied - 1;
            break;
        }
    }
    if (copied == 0) return text;
    return plain.append(text, copied);
}

/// The parser's events, gathered into a tree. One that returns false stops the parser.
class JsonTreeBuilder {
  public:
    using Type = JsonTree::Type;

    bool null() { return add({}); }
    bool boolean(bool value) { return add({Type::scalar, value ? "true" : "false"}); }
    bool number_integer(std::int64_t value) { return add({Type::scalar, std::to_string(value)}); }
    bool number_unsigned(std::uint64_t value) { return add({Type::scalar, std::to_string(value)}); }
    bool number_float(double value, const std::string& /*text*/) {
        return add({Type::scalar, fmt::format("{}", value)});  // 3.0 is "3", as an index is.
    }
    bool string(std::string& text) { return add({Type::string, std::move(text)}); }
    bool key(std::string& text) { return string(text); }
    bool binary(nlohmann::json::binary_t& /*bytes*/) { return null(); }
    bool start_object(std::size_t /*size*/) { return open(Type::object); }
    bool start_array(std::size_t /*size*/) { return open(Type::array); }
    bool end_object() { return close(); }
    bool end_array() { return close(); }

    bool parse_error(std::size_t at, const std::string& /*token*/, const std::exception& error) {
        const std::string_view what = error.what();
        const std::size_t dash = what.find(" - ");
        const std::string_view cause = what.substr(dash == what.npos ? 0 : dash + 3);
        fault = fmt::format("is not valid JSON: {}", cause.substr(0, cause.find("; last read")));
        fault_offset = at;
        return false;
    }

    JsonTree result() { return std::move(open_.front().items.front()); }

    std::string fault;
    std::size_t fault_offset = 0;  ///< 0 if not known.

  private:
    bool add(JsonTree value) {
        open_.back().items.push_back(std::move(value));
        if (++values_ <= limits::cells) return true;
        fault = fmt::format("passes the limit of {} values", limits::cells);
        return false;
    }

    bool open(Type type) {
        open_.push_back({type});
        if (open_.size() <= limits::nesting + 1) return true;
        fault = fmt::format("has brackets nested deeper than the limit of {}", limits::nesting);
        return false;
    }

    bool close() {
        JsonTree done = std::move(open_.back());
        open_.pop_back();
        return add(std::move(done));
    }

    std::vector<JsonTree> open_{1};  ///< The first holds the whole document.
    std::size_t values_ = 0;
};

}  // namespace

const JsonTree& JsonTree::operator[](std::string_view key) const {
    for (std::size_t i = 0; type == Type::object && i < items.size(); i += 2) {
        if (items[i].text == key) return items[i + 1];
    }
    return null_tree;
}

const JsonTree& JsonTree::item(std::size_t position) const {
    return position < length() ? items[position] : null_tree;
}

JsonTree parse_json_tree(std::string text, const std::string& file, std::string_view part) {
    text = without_python_numbers(std::move(text));
    JsonTreeBuilder builder;
    if (nlohmann::json::sax_parse(text, &builder)) return builder.result();
    if (!part.empty()) throw InputError({file}, fmt::format("{} {}", part, builder.fault));
    const std::string_view read = std::string_view(text).substr(0, builder.fault_offset);
    const int line = static_cast<int>(std::count(read.begin(), read.end(), '\n')) + !read.empty();
    throw InputError({file, line}, "this " + builder.fault);
}

}  // namespace gridmend
