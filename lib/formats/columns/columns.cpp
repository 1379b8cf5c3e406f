#include "formats/columns/columns.hpp"

#include <fmt/format.h>

#include <algorithm>

namespace gridmend {

namespace {

/// A column's first values. Those that a spreadsheet failed to work out say nothing about it.
std::vector<std::string_view> sample_of(const Table& table, int column) {
    constexpr std::size_t enough = 200;
    std::vector<std::string_view> values;
    for (int row = 0; row < table.rows() && values.size() < enough; ++row) {
        const std::string& text = table.cell(row, column).text();
        if (!is_missing(text) && !text.starts_with('=') && !text.starts_with('#')) {
            values.push_back(text);
        }
    }
    return values;
}

bool starts_as_a_number(std::string_view text) {
    const std::size_t first = text.find_first_not_of("<>~ ");
    return first != std::string_view::npos && text[first] >= '0' && text[first] <= '9';
}

/// As "4-6" or "4 to 6 h", but not a date.
bool is_range(std::string_view text) {
    const std::string dashed = replaced(replaced(std::string(text), " to ", "-"), "\u2013", "-");
    const std::vector<std::string_view> ends = split(dashed, "-");
    return ends.size() == 2 && parse_number(trim(ends[0])) && starts_as_a_number(ends[1]);
}

}  // namespace

Columns::Columns(const Table& table, const Fields& fields)
    : table_(table), fields_(fields), used_(table.header().size()) {
    for (const Field& field : fields.all()) {
        const std::string* const mapped = fields.mapping(field.name);
        taken_[field.name] = {};
        if (mapped != nullptr && !mapped->empty()) take(field, table.column({*mapped}), true);
    }
    for (const Field& field : fields.all()) {
        if (fields.mapping(field.name) == nullptr) take_by_name(field);
    }
    for (const Field& field : fields.all()) {
        if (fields.mapping(field.name) == nullptr) take_by_words(field);
    }
}

void Columns::take(const Field& field, int column, bool by_name) {
    Taken& taken = taken_[field.name];
    if (taken.columns.empty()) taken.by_name = by_name;
    taken.columns.push_back(column);
    used_[column] = true;
}

/// A better name loses to a later one only if its column is blank or does not fit.
void Columns::take_by_name(const Field& field) {
    Column first;
    for (const std::string_view name : split(field.names, ",")) {
        const Column column = table_.find_column({name});
        if (!column || used_[*column]) continue;
        if (field.fits == nullptr || (!table_.is_blank(*column) && fits(field, *column))) {
            return take(field, *column, true);
        }
        if (!first) first = column;
    }
    if (first) take(field, *first, true);
}

void Columns::take_by_words(const Field& field) {
    const Column named = (*this)[field.name];
    const bool blank = named && field.fits != nullptr && table_.is_blank(*named);
    if (named && !blank && !field.many) return;
    std::vector<int> found;
    for (int column = 0; column < std::ssize(used_); ++column) {
        if (used_[column]) continue;
        const HeadingMatch match = match_heading(field, table_.heading(column));
        if (!match.all_known || table_.is_blank(column) || !fits(field, column)) continue;
        if (match.points || betrays(field.name, column)) found.push_back(column);
    }
    if (found.empty() || (found.size() > 1 && !field.many)) return;
    if (blank) give_up(field.name);
    for (const int column : found) take(field, column, false);
}

/// By most values, since a total or a slip must not hide a column.
bool Columns::fits(const Field& field, int column) const {
    if (field.fits == nullptr) return true;
    const std::vector<std::string_view> values = sample_of(table_, column);
    std::size_t lacking = (values.size() + 1) / 2;
    for (auto value = values.begin(); value != values.end() && lacking > 0; ++value) {
        lacking -= field.fits(*value) ? 1 : 0;
    }
    return lacking == 0;
}

bool Columns::betrays(std::string_view field, int column) const {
    const Field& wanted = fields_[field];
    return wanted.betrays != nullptr &&
           std::ranges::any_of(sample_of(table_, column), wanted.betrays) && fits(wanted, column);
}

Column Columns::operator[](std::string_view field) const {
    return all(field).empty() ? std::nullopt : Column(all(field).front());
}

Column Columns::by_name(std::string_view field) const {
    return taken_.at(field).by_name ? (*this)[field] : std::nullopt;
}

const std::vector<int>& Columns::all(std::string_view field) const {
    return taken_.at(field).columns;
}

int Columns::require(std::string_view field) const {
    if (const Column column = (*this)[field]) return *column;
    const std::string how =
        fmt::format("; name it with the {} option, as in {}=COLUMN", fields_.option(), field);
    throw InputError(table_.header_location(),
                     table_.lacks(field) + (fields_.option().empty() ? "" : how));
}

const Unit* Columns::unit(std::string_view field, int column) const {
    return match_heading(fields_[field], table_.heading(column)).unit;
}

void Columns::give_up(std::string_view field, Column column) {
    Taken& taken = taken_.at(field);
    taken.by_name &= column && column != (*this)[field];
    std::erase_if(taken.columns, [&](int one) {
        if (column && one != *column) return false;
        used_[one] = false;
        return true;
    });
}

/// A status of "in service" leaves room for another column that says "open".
bool Columns::is_settled(std::string_view topic) const {
    if (topic == position_topic && table_.drawn) return true;
    return std::ranges::any_of(fields_.all(), [&](const Field& field) {
        if (field.topic != topic) return false;
        const auto settles = [&](int column) {
            return !table_.is_blank(column) &&
                   (!field.wordy || field.betrays == nullptr || betrays(field.name, column));
        };
        return fields_.mapping(field.name) != nullptr ||
               std::ranges::any_of(all(field.name), settles);
    });
}

bool Columns::looks_like(const Field& field, int column) const {
    const HeadingMatch match = match_heading(field, table_.heading(column));
    if (match.points_elsewhere || table_.is_blank(column)) return false;
    if (field.wordy && (match.points || match.hints || match.all_known)) {
        if (match.points && match.all_known) return true;
        // One "open" among words that we do not know is enough.
        for (int row = 0; row < table_.rows() && field.betrays != nullptr; ++row) {
            if (field.betrays(table_.cell(row, column).text())) return true;
        }
    }
    // Amounts in a form that we cannot read, such as "4-6", are amounts all the same.
    if (field.measure != Measure::none && (match.points || match.hints) &&
        std::ranges::any_of(sample_of(table_, column),
                            match.points ? starts_as_a_number : is_range)) {
        return true;
    }
    return betrays(field.name, column) || ((match.points || match.hints) && fits(field, column));
}

std::string Columns::advice(std::string_view field, int column) const {
    if (fields_.option().empty()) return fmt::format("call it {}, or remove it", quote(field));
    const Field& wanted = fields_[field];
    const std::string name = quote(table_.header()[column]);
    const std::string takes = wanted.advice.empty()
                                  ? fmt::format("{}={} takes it", field, name)
                                  : fmt::format(fmt::runtime(wanted.advice), name);
    return fmt::format("settle it with the {} option: {}, and {}= ignores it", fields_.option(),
                       takes, field);
}

void Columns::settle(Notes& notes) const {
    for (const Field& field : fields_.all()) {
        if (field.topic.empty() || is_settled(field.topic)) continue;
        for (int column = 0; column < std::ssize(used_); ++column) {
            if (used_[column] || !looks_like(field, column)) continue;
            throw InputError(table_.header_location(),
                             fmt::format("the column {} looks like {}, which would change the "
                                         "answer; {}",
                                         quote(table_.heading(column)), field.topic,
                                         advice(field.name, column)));
        }
    }
    for (const auto& [field, taken] : taken_) {
        if (field == "demand") continue;  // Its reader says so, with the unit.
        const std::string_view topic = fields_[field].topic;
        for (std::size_t i = taken.by_name ? 1 : 0; i < taken.columns.size(); ++i) {
            notes.push_back(fmt::format("took {} of {} as {}",
                                        quote(table_.heading(taken.columns[i])), table_.file(),
                                        topic.empty() ? quote(field) : std::string(topic)));
        }
    }
    std::vector<std::string> unused;
    for (std::size_t column = 0; column < used_.size(); ++column) {
        const std::string& name = table_.header()[column];
        if (!used_[column] && !name.empty()) unused.push_back(name);
    }
    if (unused.empty()) return;
    notes.push_back(fmt::format("ignored {} of {}", some_of(unused, "column"), table_.file()));
}

}  // namespace gridmend
