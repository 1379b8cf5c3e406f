#include "formats/matpower/expression.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cctype>
#include <charconv>
#include <cmath>
#include <utility>

#include "formats/limits.hpp"
#include "formats/matpower/statements.hpp"
#include "formats/text.hpp"

namespace gridmend {

namespace {

constexpr std::pair<std::string_view, double (*)(double)> functions[] = {
    {"sqrt", [](double x) { return std::sqrt(x); }},
    {"abs", [](double x) { return std::abs(x); }},
    {"sin", [](double x) { return std::sin(x); }},
    {"cos", [](double x) { return std::cos(x); }},
    {"tan", [](double x) { return std::tan(x); }},
    {"acos", [](double x) { return std::acos(x); }}};

bool is_blank(char c) { return c == ' ' || c == continued_line; }

/// Recursive descent, loosest operator first. The splitter has bounded the depth of brackets.
class Parser {
  public:
    Parser(std::string_view text, int line, Workspace& workspace)
        : rest_(text), line_(line), workspace_(workspace) {}

    Matrix expression() {
        Matrix value = sum();
        if (!take_operator(":")) return value;
        const Matrix last = sum();
        if (!value.is_scalar() || !last.is_scalar()) fail("a range's ends are not single numbers");
        return counted(range(value.values[0], last.values[0]));
    }

    Destination destination() {
        const std::string name(take_name());
        if (!take('(')) return {name};
        return {name, block_of(variable(name))};
    }

    void expect_end() {
        skip_blanks();
        if (!rest_.empty()) fail_here();
    }

  private:
    Matrix sum() { return chain("+-", &Parser::product); }
    Matrix product() { return chain("*/", &Parser::signed_power); }
    Matrix power() { return chain("^", &Parser::signed_primary); }
    Matrix signed_power() { return with_sign(&Parser::power); }
    Matrix signed_primary() { return with_sign(&Parser::primary); }

    Matrix chain(std::string_view operators, Matrix (Parser::*operand)()) {
        Matrix value = (this->*operand)();
        while (const auto found = take_operator(operators)) {
            const Matrix right = (this->*operand)();
            value = counted(combine(std::move(value), found->back(), found->size() > 1, right));
        }
        return value;
    }

    Matrix with_sign(Matrix (Parser::*operand)()) {
        bool negative = false;
        for (bool minus = false; (minus = take('-')) || take('+');) negative ^= minus;
        Matrix value = (this->*operand)();
        if (negative) return combine(std::move(value), '*', false, Matrix::scalar(-1));
        return value;
    }

    Matrix primary() {
        if (take('[')) return literal();
        if (take('(')) return in_parentheses();
        if (!leading_name(rest_).empty()) return named();
        double number = 0;
        const auto [stop, error] =
            std::from_chars(rest_.data(), rest_.data() + rest_.size(), number);
        if (error != std::errc()) fail_here();
        rest_.remove_prefix(stop - rest_.data());
        if (!leading_name(rest_).empty() ||
            (rest_.size() > 1 && rest_[0] == '.' && !is_dotted(0))) {
            fail_here();
        }
        return Matrix::scalar(number);
    }

    Matrix in_parentheses() {
        const bool outer = std::exchange(in_literal_, false);
        Matrix value = expression();
        expect(')');
        in_literal_ = outer;
        return value;
    }

    Matrix named() {
        const std::string_view name = take_name();
        if (name == "end" && extent_) return Matrix::scalar(*extent_);
        if (!in_literal_) skip_blanks();
        if (!rest_.starts_with('(')) return counted(variable(name));
        rest_.remove_prefix(1);
        for (const auto& [known, function] : functions) {
            if (known != name) continue;
            Matrix value = in_parentheses();
            std::transform(value.values.begin(), value.values.end(), value.values.begin(),
                           function);
            return value;
        }
        const Matrix& whole = variable(name);
        return extract(whole, block_of(whole));
    }

    Matrix literal() {
        const bool outer = std::exchange(in_literal_, true);
        Matrix matrix;
        for (bool closed = false; !closed;) {
            skip_blanks();
            const int line = line_;
            stack(matrix, row(), line);
            closed = take(']');
            if (!closed && !take(';')) line_ += take('\n');
        }
        in_literal_ = outer;
        return matrix;
    }

    Matrix row() {
        Matrix joined;
        while (!rest_.starts_with(']') && !rest_.starts_with(';') && !rest_.starts_with('\n')) {
            const Matrix part = expression();
            if (joined.values.empty()) {
                joined = part;
            } else if (joined.rows == 1 && part.rows == 1) {
                joined.values.insert(joined.values.end(), part.values.begin(), part.values.end());
                joined.columns = joined.values.size();
            } else {
                fail("it sets matrices side by side");
            }
            take(',');
            skip_blanks();
        }
        return joined;
    }

    /// After the opening parenthesis.
    Block block_of(const Matrix& matrix) {
        const bool outer = std::exchange(in_literal_, false);
        Block block{positions(matrix.rows)};
        expect(',');
        block.columns = positions(matrix.columns);
        expect(')');
        in_literal_ = outer;
        use(block.rows.size() * (block.columns.size() + 1));
        return block;
    }

    std::vector<std::size_t> positions(std::size_t size) {
        const std::optional<double> outer = std::exchange(extent_, size);
        const Matrix indices = take(':') ? range(1, size) : expression();
        extent_ = outer;
        return positions_of(indices, size);
    }

    const Matrix& variable(std::string_view name) const {
        const auto found = workspace_.variables.find(name);
        if (found == workspace_.variables.end())
            fail("the value of " + quote(name) + " is unknown");
        return found->second;
    }

    void use(std::size_t cells) {
        workspace_.cells_used += cells;
        if (workspace_.cells_used <= limits::edits) return;
        fail(fmt::format("the statements pass the limit of {} steps", limits::edits));
    }

    Matrix counted(Matrix value) {
        use(value.values.size());
        return value;
    }

    bool is_dotted(std::size_t at) const {
        const std::string_view two = rest_.substr(at, 2);
        return two == ".*" || two == "./" || two == ".^";
    }

    /// In brackets, `1 -2` is two values, where `1 - 2` and `1-2` are one.
    std::optional<std::string_view> take_operator(std::string_view operators) {
        const std::size_t at =
            std::find_if_not(rest_.begin(), rest_.end(), is_blank) - rest_.begin();
        const std::string_view found = rest_.substr(at, is_dotted(at) ? 2 : 1);
        if (found.empty() || operators.find(found.back()) == operators.npos) return std::nullopt;
        const bool is_sign = (found == "+" || found == "-") && in_literal_ && at > 0 &&
                             at + 1 < rest_.size() && !is_blank(rest_[at + 1]);
        if (is_sign) return std::nullopt;
        skip_blanks();
        rest_.remove_prefix(found.size());
        return found;
    }

    std::string_view take_name() {
        const std::string_view name = leading_name(rest_);
        rest_.remove_prefix(name.size());
        return name;
    }

    void skip_blanks() {
        for (; !rest_.empty() && is_blank(rest_.front()); rest_.remove_prefix(1)) {
            line_ += rest_.front() == continued_line;
        }
    }

    bool take(char c) {
        skip_blanks();
        if (!rest_.starts_with(c)) return false;
        rest_.remove_prefix(1);
        return true;
    }

    void expect(char c) {
        if (!take(c)) fail_here();
    }

    [[noreturn]] void fail(const std::string& cause) const { throw NotUnderstood(cause, line_); }

    [[noreturn]] void fail_here() const {
        if (rest_.empty()) fail("it ends too soon");
        fail(quote(rest_.substr(0, rest_.find_first_of(" \n", 1))) + " is not understood here");
    }

    std::string_view rest_;
    int line_;
    Workspace& workspace_;
    bool in_literal_ = false;       ///< Where blanks separate values.
    std::optional<double> extent_;  ///< What `end` means in the index being read.
};

}  // namespace

std::string_view leading_name(std::string_view text) {
    const auto letter_at = [&](std::size_t i) {
        return i < text.size() && std::isalpha(static_cast<unsigned char>(text[i]));
    };
    if (!letter_at(0)) return {};
    std::size_t end = 0;
    while (end < text.size() && (std::isalnum(static_cast<unsigned char>(text[end])) ||
                                 text[end] == '_' || (text[end] == '.' && letter_at(end + 1)))) {
        ++end;
    }
    return text.substr(0, end);
}

Matrix evaluate(std::string_view text, int line, Workspace& workspace) {
    Parser parser(text, line, workspace);
    Matrix value = parser.expression();
    parser.expect_end();
    return value;
}

Destination evaluate_destination(std::string_view text, Workspace& workspace) {
    Parser parser(text, 0, workspace);
    Destination destination = parser.destination();
    parser.expect_end();
    return destination;
}

}  // namespace gridmend
