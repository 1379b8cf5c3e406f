#include "formats/matpower/matrix.hpp"

#include <fmt/format.h>

#include <cmath>

#include "formats/limits.hpp"

namespace gridmend {

namespace {

double apply(double a, char operation, double b) {
    switch (operation) {
        case '+':
            return a + b;
        case '-':
            return a - b;
        case '*':
            return a * b;
        case '/':
            return a / b;
        default:
            return std::pow(a, b);
    }
}

}  // namespace

void check_cells(double cells) {
    if (cells <= limits::cells) return;
    throw NotUnderstood(fmt::format("a matrix passes the limit of {} cells", limits::cells));
}

std::vector<std::size_t> positions_of(const Matrix& indices, std::size_t size) {
    std::vector<std::size_t> positions;
    for (const double index : indices.values) {
        if (!(index >= 1 && index <= size && index == std::floor(index))) {
            throw NotUnderstood(fmt::format("the index {} is not from 1 to {}", index, size));
        }
        positions.push_back(static_cast<std::size_t>(index) - 1);
    }
    return positions;
}

Matrix range(double first, double last) {
    if (!(last - first < limits::links)) throw NotUnderstood("a range is too long");
    Matrix matrix{1};
    while (matrix.columns <= last - first) matrix.values.push_back(first + matrix.columns++);
    return matrix;
}

Matrix extract(const Matrix& matrix, const Block& block) {
    check_cells(1.0 * block.rows.size() * block.columns.size());
    Matrix part{block.rows.size(), block.columns.size()};
    for (const std::size_t row : block.rows) {
        for (const std::size_t column : block.columns)
            part.values.push_back(matrix.at(row, column));
    }
    return part;
}

void assign(Matrix& matrix, const Block& block, const Matrix& value) {
    const bool is_vector = block.rows.size() == 1 || block.columns.size() == 1;
    if (!value.is_scalar() && (value.values.size() != block.rows.size() * block.columns.size() ||
                               (!is_vector && value.rows != block.rows.size()))) {
        throw NotUnderstood("its two sides differ in size");
    }
    std::size_t next = 0;
    for (const std::size_t row : block.rows) {
        for (const std::size_t column : block.columns) {
            matrix.values[row * matrix.columns + column] =
                value.values[value.is_scalar() ? 0 : next++];
        }
    }
}

Matrix combine(Matrix left, char operation, bool dotted, const Matrix& right) {
    const bool by_element = dotted || operation == '+' || operation == '-' ||
                            (right.is_scalar() && (operation != '^' || left.is_scalar())) ||
                            (left.is_scalar() && operation == '*');
    if (!by_element) throw NotUnderstood("it uses matrix algebra");
    if (left.is_scalar()) {
        left = {right.rows, right.columns, std::vector(right.values.size(), left.values[0])};
    } else if (!right.is_scalar() && (left.rows != right.rows || left.columns != right.columns)) {
        throw NotUnderstood("it combines matrices of different sizes");
    }
    for (std::size_t i = 0; i < left.values.size(); ++i) {
        left.values[i] = apply(left.values[i], operation, right.values[right.is_scalar() ? 0 : i]);
    }
    return left;
}

void stack(Matrix& upper, const Matrix& lower, int line) {
    if (lower.values.empty()) return;
    if (upper.rows > 0 && upper.columns != lower.columns) {
        throw NotUnderstood(fmt::format("this row has {} values, and those above it have {}",
                                        lower.columns, upper.columns),
                            line);
    }
    check_cells(upper.values.size() + lower.values.size());
    upper.rows += lower.rows;
    upper.columns = lower.columns;
    upper.values.insert(upper.values.end(), lower.values.begin(), lower.values.end());
    upper.lines.resize(upper.rows, line);
}

}  // namespace gridmend
