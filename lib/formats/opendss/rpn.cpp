#include <algorithm>
#include <array>
#include <cmath>
#include <numbers>

#include "formats/opendss/tokens.hpp"
#include "formats/text.hpp"

namespace gridmend {

namespace {

constexpr double degree = std::numbers::pi / 180;

constexpr std::pair<std::string_view, double (*)(double)> functions[] = {
    {"sqr", [](double x) { return x * x; }},
    {"sqrt", [](double x) { return std::sqrt(x); }},
    {"inv", [](double x) { return 1 / x; }},
    {"ln", [](double x) { return std::log(x); }},
    {"log10", [](double x) { return std::log10(x); }},
    {"exp", [](double x) { return std::exp(x); }},
    {"sin", [](double x) { return std::sin(x * degree); }},
    {"cos", [](double x) { return std::cos(x * degree); }},
    {"tan", [](double x) { return std::tan(x * degree); }},
    {"asin", [](double x) { return std::asin(x) / degree; }},
    {"acos", [](double x) { return std::acos(x) / degree; }},
    {"atan", [](double x) { return std::atan(x) / degree; }}};

constexpr std::pair<std::string_view, double (*)(double, double)> operators[] = {
    {"+", [](double y, double x) { return y + x; }},
    {"-", [](double y, double x) { return y - x; }},
    {"*", [](double y, double x) { return y * x; }},
    {"/", [](double y, double x) { return y / x; }},
    {"^", [](double y, double x) { return std::pow(y, x); }},
    {"atan2", [](double y, double x) { return std::atan2(y, x) / degree; }}};

/// The ten registers of OpenDSS's calculator, the top of the stack first.
class Calculator {
  public:
    double top() const { return stack_[0]; }

    /// False for a word that it does not know, or that lacks its operands.
    bool enter(const std::string& word) {
        if (const auto number = word == "pi" ? std::numbers::pi : parse_number(word)) {
            roll_up();
            stack_[0] = *number;
            return true;
        }
        for (const auto& [name, function] : functions) {
            if (name != word) continue;
            stack_[0] = function(stack_[0]);
            return depth_ >= 1;
        }
        for (const auto& [name, operation] : operators) {
            if (name != word) continue;
            stack_[1] = operation(stack_[1], stack_[0]);
            roll_down();
            return depth_ >= 1;
        }
        if (word == "swap") std::swap(stack_[0], stack_[1]);
        if (word == "rollup") roll_up();
        if (word == "rolldn") roll_down();
        return word == "swap" || word == "rollup" || word == "rolldn";
    }

  private:
    void roll_up() {
        std::shift_right(stack_.begin(), stack_.end(), 1);
        ++depth_;
    }

    void roll_down() {
        std::shift_left(stack_.begin(), stack_.end(), 1);
        --depth_;
    }

    std::array<double, 10> stack_{};
    int depth_ = 0;
};

}  // namespace

std::optional<double> evaluate_rpn(std::string_view value) {
    if (const std::optional<double> number = parse_number(value)) return number;
    const std::vector<std::string_view> words = array_items(value);
    Calculator calculator;
    for (const std::string_view word : words) {
        if (!calculator.enter(lower(word))) return std::nullopt;
    }
    if (words.empty() || !std::isfinite(calculator.top())) return std::nullopt;
    return calculator.top();
}

}  // namespace gridmend
