#pragma once

#include <map>
#include <string>
#include <string_view>
#include <vector>

#include "formats/sheets/header_row.hpp"
#include "formats/units.hpp"

namespace gridmend {

using ValueTest = bool (*)(std::string_view);

/// A table with shapes has settled this topic.
constexpr std::string_view position_topic = "a position";

/// Something that a table may state, and how its column is recognised. Lists of words have blanks
/// between them. `Columns` applies the rules.
struct Field {
    std::string_view name;
    std::string_view names;       ///< Its usual headings, best first, with commas between them.
    std::string_view words;       ///< Each points to this field, as does a unit of `measure`.
    std::string_view hints;       ///< Each may point to it.
    std::string_view qualifiers;  ///< These change nothing: "peak", "estimated".
    std::string_view others;      ///< Each points to something else: "load factor".
    Measure measure = Measure::none;
    ValueTest fits = nullptr;     ///< Whether the field could have this value.
    ValueTest betrays = nullptr;  ///< Whether little else could.

    /// As in "a demand". Fields of one topic stand in for each other. A topic changes the answer,
    /// so a column that looks like it is never passed over unless the topic is settled.
    std::string_view topic;
    std::string_view advice;  ///< The mappings that settle it, with {0} for the column.
    bool many = false;        ///< Several columns may hold it.
    bool wordy = false;       ///< Its values vary so widely that its heading alone raises a doubt.
};

/// What a heading says about one field.
struct HeadingMatch {
    bool points = false;  ///< It has one of the field's words or units.
    bool hints = false;
    bool points_elsewhere = false;
    bool all_known = true;  ///< It has no word that is strange to the field.
    const Unit* unit = nullptr;
};

/// Words may be run together, and the tenth letter may be the last, as in a shapefile.
HeadingMatch match_heading(const Field& field, std::string_view heading);

/// The fields of one kind of table, with what the user said about them.
class Fields {
  public:
    /// Each of `mappings` is FIELD=COLUMN, or FIELD= to ignore the field. `option` is where the
    /// user gives them, and is empty if there is no such place. `fields` must outlive this.
    Fields(const std::vector<Field>& fields, const std::vector<std::string>& mappings,
           std::string option);

    const std::vector<Field>& all() const { return *fields_; }
    const Field& operator[](std::string_view name) const;

    /// The column that the user named, which is empty for an ignored field, or nothing.
    const std::string* mapping(std::string_view field) const;
    const std::string& option() const { return option_; }

    /// For the heading of any field, or of one.
    HeaderTest header_test(std::string_view field = "") const;

  private:
    const std::vector<Field>* fields_;
    std::map<std::string, std::string, std::less<>> mappings_;
    std::string option_;
};

}  // namespace gridmend
