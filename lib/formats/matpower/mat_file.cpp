#include "formats/matpower/mat_file.hpp"

#ifndef GRIDMEND_HAS_MATIO

namespace gridmend {

CaseTables read_mat_case(std::string_view /*bytes*/, const std::string& file) {
    throw InputError({file},
                     "this build cannot read MAT-files; install matio (libmatio-dev on Debian, "
                     "libmatio on conda-forge) and build again, or write the case as a .m file "
                     "with MATPOWER's savecase");
}

}  // namespace gridmend

#else

#include <fmt/format.h>
#include <matio.h>
#include <unistd.h>

#include <algorithm>
#include <cerrno>
#include <cstdlib>
#include <fstream>
#include <memory>

#include "formats/limits.hpp"
#include "formats/matpower/mat_layout.hpp"
#include "formats/text.hpp"

namespace gridmend {

namespace {

/// matio and HDF5 read only from a path, so this is a private copy of the bytes.
class MatScratchFile {
  public:
    explicit MatScratchFile(std::string_view bytes)
        : path_(std::filesystem::temp_directory_path() / "gridmend-XXXXXX") {
        const int descriptor = mkstemp(path_.data());
        if (descriptor >= 0) {
            close(descriptor);
            if (std::ofstream(path_, std::ios::binary) << bytes << std::flush) return;
            unlink(path_.c_str());
        }
        throw std::system_error(errno, std::generic_category(), "cannot write " + path_);
    }
    MatScratchFile(const MatScratchFile&) = delete;
    MatScratchFile& operator=(const MatScratchFile&) = delete;
    ~MatScratchFile() { unlink(path_.c_str()); }

    const char* path() const { return path_.c_str(); }

  private:
    std::string path_;
};

/// matio goes on after some faults, and tells only its log.
thread_local std::string matio_fault;

template <class Char>  // Newer matio passes a const char.
void keep_matio_fault(int level, Char* message) {
    if (level <= (MATIO_LOG_LEVEL_CRITICAL) && matio_fault.empty()) matio_fault = message;
}

template <class Number>
double mat_element(const void* data, std::size_t index) {
    return static_cast<double>(static_cast<const Number*>(data)[index]);
}

using MatElement = double (*)(const void*, std::size_t);

/// Nothing for what is not a number.
MatElement mat_element_of(matio_types type) {
    constexpr std::pair<matio_types, MatElement> readers[] = {
        {MAT_T_DOUBLE, mat_element<double>},      {MAT_T_SINGLE, mat_element<float>},
        {MAT_T_INT8, mat_element<std::int8_t>},   {MAT_T_UINT8, mat_element<std::uint8_t>},
        {MAT_T_INT16, mat_element<std::int16_t>}, {MAT_T_UINT16, mat_element<std::uint16_t>},
        {MAT_T_INT32, mat_element<std::int32_t>}, {MAT_T_UINT32, mat_element<std::uint32_t>},
        {MAT_T_INT64, mat_element<std::int64_t>}, {MAT_T_UINT64, mat_element<std::uint64_t>}};
    for (const auto& [known, reader] : readers) {
        if (known == type) return reader;
    }
    return nullptr;
}

/// False if the array is not whole. MATLAB stores column after column.
bool copy_dense_array(const matvar_t& array, MatElement element, Matrix& matrix) {
    if (array.nbytes < matrix.values.size() * Mat_SizeOf(array.data_type)) return false;
    for (std::size_t i = 0; i < matrix.values.size(); ++i) {
        matrix.values[i % matrix.rows * matrix.columns + i / matrix.rows] = element(array.data, i);
    }
    return true;
}

bool copy_sparse_array(const matvar_t& array, MatElement element, Matrix& matrix) {
    const auto& sparse = *static_cast<const mat_sparse_t*>(array.data);
    if (sparse.njc != matrix.columns + 1) return false;
    for (std::size_t column = 0; column < matrix.columns; ++column) {
        for (std::size_t i = sparse.jc[column]; i < sparse.jc[column + 1]; ++i) {
            if (i >= sparse.nir || i >= sparse.ndata || sparse.ir[i] >= matrix.rows) return false;
            matrix.values[sparse.ir[i] * matrix.columns + column] = element(sparse.data, i);
        }
    }
    return true;
}

class MatCase {
  public:
    MatCase(const char* path, const std::string& file)
        : file_(file), mat_(Mat_Open(path, MAT_ACC_RDONLY), Mat_Close) {
        if (!mat_) fail_as_damaged();
        while (matvar_t* variable = Mat_VarReadNextInfo(mat_.get())) {
            variables_.emplace_back(variable, Mat_VarFree);
        }
        choose_struct();
    }

    CaseTables read() {
        const matvar_t* dc_lines = find("dcline");
        return {table("bus", matpower::base_kv), table("gen", matpower::pmax),
                table("branch", matpower::br_status),
                dc_lines && dc_lines->rank == 2 ? dc_lines->dims[0] : 0};
    }

  private:
    [[noreturn]] void fail(std::string_view cause) const { throw InputError({file_}, cause); }

    [[noreturn]] void fail_as_damaged() const {
        fail("the MAT-file is damaged" +
             (matio_fault.empty() ? "" : "; matio says " + quote(trim(matio_fault))));
    }

    static matvar_t* field(matvar_t* variable, const char* name) {
        const bool has_fields = variable->class_type == MAT_C_STRUCT && variable->data;
        return has_fields ? Mat_VarGetStructFieldByName(variable, name, 0) : nullptr;
    }

    void choose_struct() {
        std::vector<std::string> cases;
        for (const auto& variable : variables_) {
            if (!variable->name || !field(variable.get(), "bus")) continue;
            if (!field(variable.get(), "branch")) continue;
            struct_ = variable.get();
            if (std::string_view(variable->name) == "mpc") cases.clear();
            cases.emplace_back(variable->name);
            if (cases.back() == "mpc") break;
        }
        if (!struct_) return;
        if (cases.size() > 1) {
            fail(fmt::format("there are {}; save one alone, or name it mpc",
                             some_of(cases, "case")));
        }
        const auto is_one = [](std::size_t length) { return length == 1; };
        if (!std::all_of(struct_->dims, struct_->dims + struct_->rank, is_one)) {
            fail(quote(struct_->name) + " is an array of cases; save one alone");
        }
    }

    matvar_t* find(const char* name) const {
        if (struct_) return field(struct_, name);
        for (const auto& variable : variables_) {
            if (variable->name && std::string_view(variable->name) == name) return variable.get();
        }
        return nullptr;
    }

    Matrix table(const char* name, std::size_t last_column) {
        matvar_t* array = find(name);
        if (!array && !matio_fault.empty()) fail_as_damaged();
        if (!array) fail(fmt::format("there is no {} table, so this is not a MATPOWER case", name));
        if (array->class_type == MAT_C_EMPTY) return {};
        if (array->rank != 2 || array->isComplex || array->class_type < MAT_C_SPARSE ||
            array->class_type > MAT_C_UINT64) {
            fail(fmt::format("{} is not a matrix of real numbers", name));
        }
        Matrix matrix{array->dims[0], array->dims[1]};
        if (1.0 * matrix.rows * matrix.columns * sizeof(double) > limits::file_bytes) {
            fail(fmt::format("{} unpacks to more than the limit of {} MiB", name,
                             limits::file_bytes / limits::mebibyte));
        }
        check_columns(matrix, last_column, name, file_);
        if (matrix.rows > 0) fill(*array, matrix);
        return matrix;
    }

    void fill(matvar_t& array, Matrix& matrix) {
        matio_fault.clear();
        if (!array.data && Mat_VarReadDataAll(mat_.get(), &array) != 0) fail_as_damaged();
        const MatElement element = mat_element_of(array.data_type);
        if (!array.data || !element || !matio_fault.empty()) fail_as_damaged();
        matrix.values.resize(matrix.rows * matrix.columns);
        const auto copy = array.class_type == MAT_C_SPARSE ? copy_sparse_array : copy_dense_array;
        if (!copy(array, element, matrix)) fail_as_damaged();
    }

    const std::string& file_;
    std::unique_ptr<mat_t, int (*)(mat_t*)> mat_;
    std::vector<std::unique_ptr<matvar_t, void (*)(matvar_t*)> > variables_;  ///< Without data.
    matvar_t* struct_ = nullptr;  ///< Nothing if the tables are variables of their own.
};

}  // namespace

CaseTables read_mat_case(std::string_view bytes, const std::string& file) {
    const MatScratchFile scratch(checked_mat_file(bytes, file));
    Mat_LogInitFunc("gridmend", keep_matio_fault);
    matio_fault.clear();
    return MatCase(scratch.path(), file).read();
}

}  // namespace gridmend

#endif
