#pragma once

#include <algorithm>
#include <cstdint>
#include <cstring>
#include <string>
#include <vector>

#include "bus_models.hpp"
#include "formats/matpower/matpower.hpp"

namespace gridmend::test {

inline LoadedNetwork from_mat(const std::string& bytes) {
    return read_model(read_matpower_mat, {{"c.mat", bytes}}, "c.mat");
}

inline bool has_matio() {
    return refusal([] { from_mat(""); }).find("install matio") == std::string::npos;
}

/// Writes MAT-files of version 5, on a little-endian machine, with no help from matio.
struct MatWriter {
    using Rows = std::vector<std::vector<double>>;
    using Fields = std::vector<std::pair<std::string, std::string>>;

    bool big_endian = false;

    template <class Number>
    std::string bytes_of(const std::vector<Number>& numbers) const {
        std::string bytes;
        for (const Number number : numbers) {
            std::string one(sizeof number, '\0');
            std::memcpy(one.data(), &number, sizeof number);
            if (big_endian) std::reverse(one.begin(), one.end());
            bytes += one;
        }
        return bytes;
    }

    std::string words(const std::vector<std::size_t>& values) const {
        return bytes_of(std::vector<std::uint32_t>(values.begin(), values.end()));
    }

    std::string element(std::size_t type, const std::string& data) const {
        return words({type, data.size()}) + data + std::string(-data.size() % 8, '\0');
    }

    std::string array(std::size_t flags, const std::vector<std::size_t>& dimensions,
                      const std::string& name, const std::string& contents) const {
        return element(14, element(6, words({flags, 0})) + element(5, words(dimensions)) +
                               element(1, name) + contents);
    }

    /// MATLAB stores doubles that are all small whole numbers in a narrower type.
    std::string matrix(const std::string& name, const Rows& rows) const {
        const std::size_t columns = rows.empty() ? 0 : rows[0].size();
        std::vector<double> values;
        for (std::size_t column = 0; column < columns; ++column) {
            for (const std::vector<double>& row : rows) values.push_back(row[column]);
        }
        const std::vector<std::int16_t> narrow(values.begin(), values.end());
        const bool fits = std::equal(values.begin(), values.end(), narrow.begin());
        return array(6, {rows.size(), columns}, name,
                     fits ? element(3, bytes_of(narrow)) : element(9, bytes_of(values)));
    }

    std::string structure(const std::string& name, const Fields& fields,
                          std::size_t copies = 1) const {
        constexpr std::size_t name_bytes = 32;
        std::string names;
        std::string values;
        for (const auto& field : fields) {
            names += field.first + std::string(name_bytes - field.first.size(), '\0');
        }
        for (std::size_t i = 0; i < copies * fields.size(); ++i) {
            values += fields[i % fields.size()].second;
        }
        return array(2, {1, copies}, name,
                     words({4 << 16 | 5, name_bytes}) + element(1, names) + values);
    }

    /// As a zlib stream of one stored block, with its Adler-32 checksum.
    std::string compressed(const std::string& variable) const {
        std::uint32_t low = 1;
        std::uint32_t high = 0;
        for (const unsigned char byte : variable) {
            low = (low + byte) % 65521;
            high = (high + low) % 65521;
        }
        const std::size_t size = variable.size();
        const std::string stream = "\x78\1\1" + MatWriter().words({size | ~size << 16}) + variable +
                                   MatWriter{true}.words({high << 16 | low});
        return words({15, stream.size()}) + stream;
    }

    std::string file(const std::string& variables) const {
        return fmt::format("{:116}", "MATLAB 5.0 MAT-file") + std::string(8, '\0') +
               bytes_of<std::uint16_t>({0x100, 'M' << 8 | 'I'}) + variables;
    }
};

}  // namespace gridmend::test
