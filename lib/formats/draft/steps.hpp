#pragma once

#include "formats/draft/draft.hpp"

// The steps of `finish`, in its order.
namespace gridmend {

/// Takes bare lengths in a unit of `km` kilometres.
void apply_length_unit(Draft& draft, double km);

/// Replaces all positions with those in a table, or in rows of id, x and y with no header.
void read_coordinates(Draft& draft, InputFiles& files, const std::filesystem::path& file);

/// The coordinate system that a file has `stated`, or else the user's. Empty for a drawing.
std::string crs_to_apply(Draft& draft, const std::string& stated, const NetworkOptions& options);

/// Converts positions from the coordinate system that the file, or else the user, names.
void project_positions(Draft& draft, const NetworkOptions& options);

/// Leaves positions in degrees, or none.
void put_on_the_map(Draft& draft, const NetworkOptions& options);

/// Gives bare lengths the unit that fits the distances between their ends, or drops them.
void fit_length_unit(Draft& draft);

/// A node without a position takes that of the nearest node upstream that has one.
void inherit_positions(Draft& draft);

/// Sums the loads that are not excluded into their nodes' demand.
void gather_demand(Draft& draft, const std::vector<std::string>& excluded);

void read_weights(Draft& draft, InputFiles& files, const std::filesystem::path& file);

/// Splits each line that can be damaged into equal spans no longer than `span_m`.
void split_into_spans(Draft& draft, double span_m);

}  // namespace gridmend
