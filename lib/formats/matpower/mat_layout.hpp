#pragma once

#include <string>
#include <string_view>

namespace gridmend {

/// The bytes to give matio, which trusts the sizes that a file states and reads on past damage.
/// Before version 7.3, which is HDF5, they come back unpacked within the size limit, with checksums
/// and sizes checked, and with only what can hold a case. Throws InputError.
std::string checked_mat_file(std::string_view bytes, const std::string& file);

}  // namespace gridmend
