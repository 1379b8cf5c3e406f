#pragma once

#include <cstddef>
#include <stdexcept>
#include <string>
#include <vector>

namespace gridmend {

/// MATLAB that is wrong, or beyond what a case file needs.
struct NotUnderstood : std::runtime_error {
    explicit NotUnderstood(const std::string& cause, int at_line = 0)
        : std::runtime_error(cause), line(at_line) {}

    int line;  ///< 0 for that of the statement.
};

struct Matrix {
    std::size_t rows = 0;
    std::size_t columns = 0;
    std::vector<double> values;  ///< Row after row.
    std::vector<int> lines;      ///< Where each row was written, if it was written out.

    static Matrix scalar(double value) { return {1, 1, {value}}; }
    bool is_scalar() const { return values.size() == 1; }
    double at(std::size_t row, std::size_t column) const { return values[row * columns + column]; }
};

/// Some rows and columns of a matrix, counted from 0.
struct Block {
    std::vector<std::size_t> rows;
    std::vector<std::size_t> columns;
};

/// Throws NotUnderstood if a matrix of this size would pass the limit.
void check_cells(double cells);

/// The positions that MATLAB's `indices` pick among `size`.
std::vector<std::size_t> positions_of(const Matrix& indices, std::size_t size);

Matrix range(double first, double last);
Matrix extract(const Matrix& matrix, const Block& block);

/// `value` is one number, or has the block's size.
void assign(Matrix& matrix, const Block& block, const Matrix& value);

/// Element by element, for + - * / and ^. Unless `dotted`, what would be matrix algebra is refused.
Matrix combine(Matrix left, char operation, bool dotted, const Matrix& right);

/// Puts the rows of `lower` under those of `upper`.
void stack(Matrix& upper, const Matrix& lower, int line);

}  // namespace gridmend
