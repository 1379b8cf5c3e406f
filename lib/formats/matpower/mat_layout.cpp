// The layout is that of MathWorks' "MAT-File Format", level 5: a header, then tagged elements, of
// which an array holds others.

#include "formats/matpower/mat_layout.hpp"

#include <dlfcn.h>
#include <fmt/format.h>

#include <algorithm>
#include <cstdint>

#include "common/input_error.hpp"
#include "formats/limits.hpp"

namespace gridmend {

namespace {

class MatLayout {
  public:
    MatLayout(bool big_endian, const std::string& file) : big_endian_(big_endian), file_(file) {}

    /// Appends the matrices and the structs to `plain`, with none compressed.
    void copy_variables(std::string_view rest, std::string& plain) const {
        std::size_t room = limits::file_bytes;
        while (rest.find_first_not_of('\0') != rest.npos) {
            Element variable = take(rest);
            std::string unpacked;
            if (variable.type == compressed) {
                unpacked = inflated(variable.data, room);
                room -= unpacked.size();
                require(unpacked.size() >= tag_bytes);
                variable = {word(unpacked, 0), std::string_view(unpacked).substr(tag_bytes)};
            }
            const std::uint32_t array_class = class_of(variable);
            if (array_class == structure) plain += checked_struct(variable.data);
            if (is_matrix(array_class)) plain += checked_matrix(variable);
        }
    }

  private:
    enum ElementType : std::uint32_t {
        int8 = 1,
        int32 = 5,
        uint32 = 6,
        array = 14,
        compressed = 15
    };
    enum ArrayClass : std::uint32_t { cell = 1, structure = 2, sparse = 5, last_numeric = 15 };
    static constexpr std::size_t tag_bytes = 8;

    struct Element {
        std::uint32_t type = 0;
        std::string_view data;
    };

    static bool is_matrix(std::uint32_t array_class) {
        return array_class >= sparse && array_class <= last_numeric;
    }

    static std::size_t padded(std::size_t size) { return (size + 7) / 8 * 8; }

    void require(bool holds) const {
        if (!holds) throw InputError({file_}, "the MAT-file is cut short or damaged");
    }

    std::uint32_t word(std::string_view bytes, std::size_t index) const {
        require(bytes.size() >= 4 * (index + 1));
        std::uint32_t value = 0;
        for (std::size_t i = 0; i < 4; ++i) {
            const unsigned char byte = bytes[4 * index + (big_endian_ ? i : 3 - i)];
            value = value << 8 | byte;
        }
        return value;
    }

    std::string word_bytes(std::size_t value) const {
        std::string bytes;
        for (int shift = 0; shift < 32; shift += 8) bytes += static_cast<char>(value >> shift);
        if (big_endian_) std::reverse(bytes.begin(), bytes.end());
        return bytes;
    }

    /// Up to four bytes fit in the tag, whose first word then has their size in its upper half.
    Element take(std::string_view& rest) const {
        const std::uint32_t first = word(rest, 0);
        const bool is_small = first > 0xffff;
        const std::size_t start = is_small ? 4 : tag_bytes;
        const std::size_t size = is_small ? first >> 16 : word(rest, 1);
        require(start + size <= rest.size() && (!is_small || size <= 4));
        const Element element = {first & 0xffff, rest.substr(start, size)};
        const std::size_t end = element.type == compressed ? start + size : padded(start + size);
        rest.remove_prefix(std::min(end, rest.size()));
        return element;
    }

    std::string element(std::uint32_t type, std::string_view data) const {
        std::string bytes = word_bytes(type) + word_bytes(data.size());
        return bytes.append(data).append(padded(data.size()) - data.size(), '\0');
    }

    /// 0 for an empty array that has not even flags.
    std::uint32_t class_of(Element variable) const {
        require(variable.type == array);
        return variable.data.empty() ? 0 : word(take(variable.data).data, 0) & 0xff;
    }

    /// Moves an array's flags, dimensions and name to `plain`, and returns its count of values.
    double take_head(std::string_view& rest, std::string& plain) const {
        const std::string_view flags = take(rest).data;
        const std::string_view dimensions = take(rest).data;
        require(flags.size() == 8 && dimensions.size() >= 8 && dimensions.size() % 4 == 0);
        double count = 1;
        for (std::size_t i = 0; i < dimensions.size() / 4; ++i) {
            require(word(dimensions, i) <= INT32_MAX);
            count *= word(dimensions, i);
        }
        plain =
            element(uint32, flags) + element(int32, dimensions) + element(int8, take(rest).data);
        return count;
    }

    /// A sparse matrix has the rows of its entries and the starts of its columns before its
    /// numbers.
    std::string checked_matrix(const Element& matrix) const {
        constexpr std::size_t sizes[] = {0, 1, 1, 2, 2, 4, 4, 4, 0, 8, 0, 0, 8, 8};  // By type.
        const bool is_sparse = class_of(matrix) == sparse;
        std::string_view rest = matrix.data;
        std::string plain;
        const double count = take_head(rest, plain);
        for (int part = 0; part < (is_sparse ? 3 : 1) && (count > 0 || !rest.empty()); ++part) {
            const auto [type, data] = take(rest);
            require(type < std::size(sizes) && sizes[type] > 0);
            require(is_sparse || data.size() == count * sizes[type]);
            plain += element(type, data);
        }
        return element(array, plain);
    }

    /// After its head come the length of a field's name, those names and the fields. Each field
    /// that is not a matrix becomes an empty cell array.
    std::string checked_struct(std::string_view rest) const {
        std::string plain;
        const double count = take_head(rest, plain);
        const std::size_t name_bytes = word(take(rest).data, 0);
        const std::string_view names = take(rest).data;
        if (names.empty() || count == 0) return "";
        require(name_bytes > 0 && names.size() % name_bytes == 0);
        plain += word_bytes(4 << 16 | int32) + word_bytes(name_bytes) + element(int8, names);
        const std::string zero = word_bytes(0);
        const std::string no_cells =
            element(array, element(uint32, word_bytes(cell) + zero) + element(int32, zero + zero) +
                               element(int8, ""));
        const std::size_t fields = names.size() / name_bytes;
        for (std::size_t i = 0; i < count * fields; ++i) {
            const Element field = take(rest);
            plain += is_matrix(class_of(field)) ? checked_matrix(field)
                     : field.data.empty()       ? element(array, "")
                                                : no_cells;
        }
        return element(array, plain);
    }

    /// With the `uncompress` of the zlib that matio has loaded.
    std::string inflated(std::string_view packed, std::size_t most) const {
        using Uncompress = int (*)(void*, unsigned long*, const void*, unsigned long);
        constexpr int out_of_room = -5;  // Z_BUF_ERROR
        const auto uncompress = reinterpret_cast<Uncompress>(dlsym(RTLD_DEFAULT, "uncompress"));
        if (!uncompress) throw InputError({file_}, "reading this needs a matio built with zlib");
        std::string bytes;
        while (bytes.size() < most) {
            bytes.resize(std::min(most, 4 * std::max({bytes.size(), packed.size(), tag_bytes})));
            unsigned long size = bytes.size();
            const int status = uncompress(bytes.data(), &size, packed.data(), packed.size());
            if (status == out_of_room) continue;
            require(status == 0);
            bytes.resize(size);
            return bytes;
        }
        throw InputError({file_}, fmt::format("the file unpacks to more than the limit of {} MiB",
                                              limits::file_bytes / limits::mebibyte));
    }

    bool big_endian_;
    const std::string& file_;
};

}  // namespace

std::string checked_mat_file(std::string_view bytes, const std::string& file) {
    using std::string_view_literals::operator""sv;
    constexpr std::size_t header_bytes = 128;
    // The header ends with the version and a mark of the byte order.
    const std::string_view end = bytes.substr(std::min(header_bytes - 4, bytes.size()), 4);
    if (end == "\0\2IM"sv || end == "\2\0MI"sv) return std::string(bytes);
    if (end != "\0\1IM"sv && end != "\1\0MI"sv) {
        throw InputError({file},
                         "this is not a MAT-file of version 5 to 7.3; in MATLAB or Octave, write "
                         "it with save -v7");
    }
    std::string plain(bytes.substr(0, header_bytes));
    MatLayout(end.ends_with("MI"), file).copy_variables(bytes.substr(header_bytes), plain);
    return plain;
}

}  // namespace gridmend
