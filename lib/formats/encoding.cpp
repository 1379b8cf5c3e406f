#include <iconv.h>

#include <algorithm>
#include <array>
#include <cerrno>
#include <cstdint>
#include <memory>

#include "common/input_error.hpp"
#include "formats/text.hpp"

namespace gridmend {

namespace {

using namespace std::string_view_literals;

struct Signature {
    std::string_view start;
    const char* name;
};

constexpr Signature byte_order_marks[] = {{"\xff\xfe\0\0"sv, "UTF-32LE"},
                                          {"\0\0\xfe\xff"sv, "UTF-32BE"},
                                          {"\xff\xfe", "UTF-16LE"},
                                          {"\xfe\xff", "UTF-16BE"}};

constexpr Signature binary_files[] = {{"PK\3\4", "a workbook or a zip archive"},
                                      {"\xd0\xcf\x11\xe0", "an Excel workbook"},
                                      {"\x1f\x8b", "compressed with gzip"},
                                      {"\x89HDF", "an HDF5 file"},
                                      {"%PDF-", "a PDF file"},
                                      {"7z\xbc\xaf", "a 7-Zip archive; unpack it"},
                                      {"Rar!\x1a", "a RAR archive; unpack it"},
                                      {"\0\0\x27\x0a"sv, "a shapefile"},
                                      {"SQLite format 3", "a GeoPackage or a database"},
                                      {"MATLAB 5.0 MAT", "a MAT-file"}};

/// Bytes that mean nothing in `from` become `replacement`; without one, there is no result.
std::optional<std::string> convert(std::string_view bytes, const char* from, const char* to,
                                   std::string_view replacement = "") {
    iconv_t opened = iconv_open(to, from);
    if (reinterpret_cast<std::intptr_t>(opened) == -1) {
        throw std::runtime_error(std::string("this system's iconv cannot read ") + from);
    }
    const std::unique_ptr<void, int (*)(iconv_t)> converter(opened, iconv_close);
    std::string text;
    std::array<char, 4096> block;
    char* in = const_cast<char*>(bytes.data());  // iconv only reads through it.
    for (std::size_t left = bytes.size(); left > 0;) {
        char* out = block.data();
        std::size_t room = block.size();
        const bool stuck = iconv(opened, &in, &left, &out, &room) == SIZE_MAX && errno != E2BIG;
        text.append(block.data(), out);
        if (!stuck) continue;
        if (replacement.empty()) return std::nullopt;
        text += replacement;
        ++in;
        --left;
    }
    return text;
}

/// Unmarked UTF-16 shows in the zero byte that goes with each Latin letter.
const char* wide_encoding(std::string_view bytes) {
    for (const Signature& mark : byte_order_marks) {
        if (bytes.starts_with(mark.start)) return mark.name;
    }
    const std::size_t sample = std::min<std::size_t>(bytes.size(), 256);
    std::array<std::size_t, 2> zeros{};
    for (std::size_t i = 0; i < sample; ++i) zeros[i % 2] += bytes[i] == '\0';
    if (std::max(zeros[0], zeros[1]) <= sample / 4) return nullptr;
    return zeros[1] > zeros[0] ? "UTF-16LE" : "UTF-16BE";
}

std::string to_utf8(std::string_view bytes, const std::string& file) {
    if (const char* encoding = wide_encoding(bytes)) {
        if (auto text = convert(bytes, encoding, "UTF-8")) return std::move(*text);
        throw InputError({file}, std::string("the file starts as ") + encoding +
                                     " text, but is cut short or damaged");
    }
    if (bytes.starts_with("\ufeff")) bytes.remove_prefix(3);
    return as_utf8(bytes);
}

void unify_line_ends(std::string& text) {
    std::size_t kept = 0;
    for (std::size_t i = 0; i < text.size(); ++i) {
        if (text[i] == '\r' && text[i + 1] == '\n') continue;
        text[kept++] = text[i] == '\r' ? '\n' : text[i];
    }
    text.resize(kept);
}

}  // namespace

std::string as_utf8(std::string_view bytes) {
    const auto is_ascii = [](unsigned char c) { return c < 0x80; };
    if (std::all_of(bytes.begin(), bytes.end(), is_ascii) || convert(bytes, "UTF-8", "UTF-16LE")) {
        return std::string(bytes);
    }
    return convert(bytes, "WINDOWS-1252", "UTF-8", "\ufffd").value_or("");
}

std::string decode_text(std::string_view bytes, const std::string& file) {
    for (const Signature& binary : binary_files) {
        if (bytes.starts_with(binary.start)) {
            throw InputError({file}, std::string("this is not text but ") + binary.name);
        }
    }
    std::string text = to_utf8(bytes, file);
    if (text.starts_with("\ufeff")) text.erase(0, 3);
    if (text.ends_with('\x1a')) text.pop_back();  // The end-of-file mark of DOS programs.
    unify_line_ends(text);
    return text;
}

std::string read_text(InputFiles& files, const std::filesystem::path& file) {
    return decode_text(files.read(file), file.string());
}

}  // namespace gridmend
