#include "formats/matpower/statements.hpp"

#include <fmt/format.h>

#include <cctype>
#include <utility>

#include "common/input_error.hpp"
#include "formats/limits.hpp"
#include "formats/text.hpp"

namespace gridmend {

namespace {

bool is_one_of(char c, std::string_view chars) { return chars.find(c) != std::string_view::npos; }

class Splitter {
  public:
    explicit Splitter(const std::string& file) : here_{file} {}

    void add_line(std::string_view line) {
        ++here_.line;
        const bool opens_comment = trim(line) == "%{";
        if (opens_comment || comment_depth_ > 0) {
            comment_depth_ += opens_comment - (trim(line) == "%}");
            line = {};
        }
        for (std::size_t i = 0; i < line.size() && !is_one_of(line[i], "%#"); ++i) {
            if (line.substr(i).starts_with("...")) return append(continued_line);
            if (opens_a_string(line[i])) {
                i = end_of_string(line, i);
                append('"');
            } else {
                add(line[i], i + 1 < line.size() ? line[i + 1] : ' ');
            }
        }
        add('\n', ' ');
    }

    std::vector<Statement> finish() {
        if (!open_lines_.empty()) {
            throw InputError({here_.file, open_lines_.front()},
                             "a bracket opens here and is never closed");
        }
        add('\n', ' ');
        return std::move(statements_);
    }

  private:
    /// Straight after a value, an apostrophe transposes it.
    bool opens_a_string(char c) const {
        if (c != '\'') return c == '"';
        const unsigned char before = current_.text.empty() ? ' ' : current_.text.back();
        return !std::isalnum(before) && !is_one_of(static_cast<char>(before), "_.)]}'");
    }

    static std::size_t end_of_string(std::string_view line, std::size_t start) {
        return std::min(line.find(line[start], start + 1), line.size());
    }

    void add(char c, char next) {
        if (is_one_of(c, "([{")) {
            if (open_lines_.size() == limits::nesting) {
                throw InputError(here_,
                                 fmt::format("brackets are nested deeper than the limit of {}",
                                             limits::nesting));
            }
            open_lines_.push_back(here_.line);
        } else if (is_one_of(c, ")]}")) {
            if (open_lines_.empty()) throw InputError(here_, "this bracket closes nothing");
            open_lines_.pop_back();
        } else if (open_lines_.empty() && is_one_of(c, ";,\n")) {
            if (!current_.text.empty()) statements_.push_back(std::exchange(current_, {}));
            return;
        } else if (open_lines_.empty() && c == '=' && next != '=' && !current_.text.empty() &&
                   !is_one_of(current_.text.back(), "=<>~!")) {
            current_.equals = std::min(current_.equals, current_.text.size());
        }
        append(c == '\t' ? ' ' : c);
    }

    void append(char c) {
        if (current_.text.empty()) {
            if (c == ' ' || c == continued_line) return;
            current_.line = here_.line;
        }
        current_.text += c;
    }

    Location here_;
    std::vector<Statement> statements_;
    Statement current_;
    std::vector<int> open_lines_;  ///< Of each bracket that is open.
    int comment_depth_ = 0;
};

}  // namespace

std::vector<Statement> split_statements(std::string_view text, const std::string& file) {
    Splitter splitter(file);
    while (!text.empty()) splitter.add_line(take_line(text));
    return splitter.finish();
}

}  // namespace gridmend
