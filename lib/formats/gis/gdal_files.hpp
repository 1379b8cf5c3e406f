#pragma once

#include <filesystem>
#include <vector>

#include "formats/input_files.hpp"
#include "formats/sheets/sheet.hpp"

// The formats that GDAL reads for us. Without GDAL, each throws InputError and names it.
namespace gridmend {

/// With the files beside it that have its name: .shx, .dbf, and any .prj and .cpg.
std::vector<Sheet> read_shapefile(InputFiles& files, const std::filesystem::path& file);

std::vector<Sheet> read_geopackage(InputFiles& files, const std::filesystem::path& file);

/// A workbook of Excel 97 to 2003.
std::vector<Sheet> read_xls(InputFiles& files, const std::filesystem::path& file);

}  // namespace gridmend
