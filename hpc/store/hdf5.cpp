#include "store/hdf5.hpp"

#include <hdf5.h>
#include <hdf5_hl.h>

#include <algorithm>
#include <cstdlib>
#include <limits>
#include <numeric>
#include <string_view>

#if !H5_VERSION_GE(1, 10, 2)
#error "gridmend needs HDF5 1.10.2 or later"
#endif

// Whether H5Pset_file_locking exists.
#if H5_VERSION_GE(1, 12, 1) || (H5_VERSION_GE(1, 10, 7) && !H5_VERSION_GE(1, 11, 0))
#define GRIDMEND_HDF5_SETS_LOCKING
#endif

namespace gridmend::store::hdf5 {
namespace {

constexpr hsize_t chunk_values = 8192;
constexpr std::size_t chunk_cache_bytes = 3 * chunk_values * sizeof(double) / 2;
constexpr std::size_t metadata_cache_bytes = 128 << 10;

/// Done before `main`: no other library has used HDF5 yet, and no thread reads the environment.
[[maybe_unused]] const bool library_prepared = [] {
#ifndef GRIDMEND_HDF5_SETS_LOCKING
    setenv("HDF5_USE_FILE_LOCKING", "FALSE", 0);
#endif
    return H5dont_atexit() >= 0;  // It would close the files that ~File leaves open.
}();

/// The innermost entry of the error stack, or the system's words where that entry quotes them.
std::string last_error() {
    std::string cause = "HDF5 failed";
    const auto take_first = [](unsigned depth, const H5E_error2_t* entry, void* text) {
        if (depth == 0 && entry->desc != nullptr) *static_cast<std::string*>(text) = entry->desc;
        return 0;
    };
    H5Ewalk2(H5E_DEFAULT, H5E_WALK_UPWARD, take_first, &cause);
    constexpr std::string_view quote = "error message = '";
    const auto found = cause.find(quote);
    if (found == std::string::npos) return cause;
    cause.erase(0, found + quote.size());
    return cause.substr(0, cause.find('\''));
}

template <class Result>
Result check(Result result) {
    if (result < 0) throw Error(last_error());
    return result;
}

/// A type, dataspace, attribute or property list that is released with this object.
class Owned {
  public:
    explicit Owned(hid_t id) : id_(check(id)) {}
    Owned(Owned&& other) noexcept : id_(other.id_) { H5Iinc_ref(id_); }
    ~Owned() { H5Idec_ref(id_); }
    operator hid_t() const { return id_; }

  private:
    hid_t id_;
};

std::vector<hsize_t> sizes(const Shape& shape) { return {shape.begin(), shape.end()}; }

Owned space(const Shape& shape, const hsize_t* limits = nullptr) {
    return Owned(H5Screate_simple(static_cast<int>(shape.size()), sizes(shape).data(), limits));
}

Owned selection(hid_t dataset, const Slab& slab) {
    Owned selected(H5Dget_space(dataset));
    if (H5Sget_simple_extent_ndims(selected) != slab.start.size()) {
        throw Error("a dataset has the wrong number of axes");
    }
    check(H5Sselect_hyperslab(selected, H5S_SELECT_SET, sizes(slab.start).data(), nullptr,
                              sizes(slab.count).data(), nullptr));
    return selected;
}

std::size_t volume(const Shape& shape) {
    return std::accumulate(shape.begin(), shape.end(), std::size_t{1}, std::multiplies());
}

Owned stored_type(Type type) {
    if (type == Type::int8) return Owned(H5Tcopy(H5T_STD_I8LE));
    if (type == Type::int32) return Owned(H5Tcopy(H5T_STD_I32LE));
    if (type == Type::int64) return Owned(H5Tcopy(H5T_STD_I64LE));
    if (type == Type::real) return Owned(H5Tcopy(H5T_IEEE_F64LE));
    Owned text(H5Tcopy(H5T_C_S1));
    check(H5Tset_size(text, H5T_VARIABLE));  // xarray reads fixed-length strings as bytes.
    check(H5Tset_cset(text, H5T_CSET_UTF8));
    return text;
}

/// Takes over a string that the library allocated.
std::string adopt(char* text) {
    std::string copy = text == nullptr ? "" : text;
    H5free_memory(text);
    return copy;
}

/// Creation properties without time stamps, so that equal content gives equal bytes.
Owned timeless(hid_t list_class) {
    Owned list(H5Pcreate(list_class));
    check(H5Pset_obj_track_times(list, false));
    return list;
}

/// Chunks follow the order of writing, so that one at a time is in memory.
hid_t create(hid_t group, const std::string& name, Type type, const Shape& shape) {
    std::vector<hsize_t> chunk = sizes(shape);
    std::vector<hsize_t> limits = chunk;
    hsize_t room = chunk_values;
    for (std::size_t axis = shape.size(); axis-- > 0;) {
        if (shape[axis] == 0) limits[axis] = H5S_UNLIMITED;
        chunk[axis] =
            std::min(limits[axis], type == Type::text ? std::min<hsize_t>(room, 256) : room);
        room /= chunk[axis];
    }
    const Owned list = timeless(H5P_DATASET_CREATE);
    check(H5Pset_chunk(list, static_cast<int>(chunk.size()), chunk.data()));
    if (type != Type::text) {
        check(H5Pset_shuffle(list));
        if (H5Zfilter_avail(H5Z_FILTER_DEFLATE) > 0) check(H5Pset_deflate(list, 1));
        check(H5Pset_fletcher32(list));
    }
    const double missing = std::numeric_limits<double>::quiet_NaN();
    if (type == Type::real) check(H5Pset_fill_value(list, H5T_NATIVE_DOUBLE, &missing));
    return check(H5Dcreate2(group, name.c_str(), stored_type(type), space(shape, limits.data()),
                            H5P_DEFAULT, list, H5P_DEFAULT));
}

void write_attribute(hid_t object, const std::string& name, Type type, hid_t memory_type,
                     const void* value) {
    const Owned attribute(H5Acreate2(object, name.c_str(), stored_type(type),
                                     Owned(H5Screate(H5S_SCALAR)), H5P_DEFAULT, H5P_DEFAULT));
    check(H5Awrite(attribute, memory_type, value));
}

void read_attribute(hid_t object, const std::string& name, hid_t memory_type, void* value) {
    const Owned attribute(H5Aopen(object, name.c_str(), H5P_DEFAULT));
    if (H5Sget_simple_extent_npoints(Owned(H5Aget_space(attribute))) != 1) {
        throw Error("the attribute " + name + " is not one value");
    }
    check(H5Aread(attribute, memory_type, value));
}

Owned access_properties() {
    Owned list(H5Pcreate(H5P_FILE_ACCESS));
    check(H5Pset_fclose_degree(list, H5F_CLOSE_STRONG));
    check(H5Pset_libver_bounds(list, H5F_LIBVER_V18, H5F_LIBVER_V18));  // Checksummed metadata.
#ifdef GRIDMEND_HDF5_SETS_LOCKING
    check(H5Pset_file_locking(list, false, true));  // Files never change once they have their name.
#endif
    check(H5Pset_cache(list, 0, 31, chunk_cache_bytes, 1));

    H5AC_cache_config_t cache = {.version = H5AC__CURR_CACHE_CONFIG_VERSION};
    check(H5Pget_mdc_config(list, &cache));
    cache.set_initial_size = true;
    cache.initial_size = cache.min_size = cache.max_size = metadata_cache_bytes;
    check(H5Pset_mdc_config(list, &cache));
    return list;
}

hid_t open_file(const std::filesystem::path& path, File::Mode mode) {
    H5Eset_auto2(H5E_DEFAULT, nullptr, nullptr);
    const Owned access = access_properties();
    if (mode == File::Mode::read) return check(H5Fopen(path.c_str(), H5F_ACC_RDONLY, access));
    return check(H5Fcreate(path.c_str(), H5F_ACC_TRUNC, timeless(H5P_FILE_CREATE), access));
}

}  // namespace

Type type_of(const Values& values) {
    if (std::holds_alternative<Texts>(values)) return Type::text;
    return std::holds_alternative<Reals>(values) ? Type::real : Type::int64;
}

void Object::set_attribute(const std::string& name, const std::string& text) const {
    const char* pointer = text.c_str();
    write_attribute(id_, name, Type::text, stored_type(Type::text), &pointer);
}

void Object::set_attribute(const std::string& name, std::int64_t integer) const {
    write_attribute(id_, name, Type::int64, H5T_NATIVE_INT64, &integer);
}

bool Object::has_attribute(const std::string& name) const {
    return check(H5Aexists(id_, name.c_str())) > 0;
}

std::string Object::text_attribute(const std::string& name) const {
    char* text = nullptr;
    read_attribute(id_, name, stored_type(Type::text), &text);
    return adopt(text);
}

std::int64_t Object::integer_attribute(const std::string& name) const {
    std::int64_t integer = 0;
    read_attribute(id_, name, H5T_NATIVE_INT64, &integer);
    return integer;
}

Shape Dataset::shape() const {
    const Owned extent(H5Dget_space(id_));
    std::vector<hsize_t> lengths(check(H5Sget_simple_extent_ndims(extent)));
    check(H5Sget_simple_extent_dims(extent, lengths.data(), nullptr));
    return {lengths.begin(), lengths.end()};
}

Values Dataset::read(const Slab& slab) const {
    const auto read_as = [&](auto values, hid_t type) {
        values.resize(volume(slab.count));
        if (values.empty()) return values;
        check(H5Dread(id_, type, space(slab.count), selection(id_, slab), H5P_DEFAULT,
                      values.data()));
        return values;
    };
    const H5T_class_t kind = H5Tget_class(Owned(H5Dget_type(id_)));
    if (kind == H5T_FLOAT) return read_as(Reals(), H5T_NATIVE_DOUBLE);
    if (kind != H5T_STRING) return read_as(Integers(), H5T_NATIVE_INT64);
    Texts texts;
    for (char* text : read_as(std::vector<char*>(), stored_type(Type::text))) {
        texts.push_back(adopt(text));
    }
    return texts;
}

Values Dataset::read() const { return read({Shape(shape().size()), shape()}); }

void Dataset::write(const Slab& slab, const Values& values) const {
    const auto write_as = [&](const auto& list, hid_t type) {
        if (list.size() != volume(slab.count)) throw Error("values do not fit their dataset");
        if (list.empty()) return;
        check(
            H5Dwrite(id_, type, space(slab.count), selection(id_, slab), H5P_DEFAULT, list.data()));
    };
    if (const auto* reals = std::get_if<Reals>(&values)) return write_as(*reals, H5T_NATIVE_DOUBLE);
    if (const auto* integers = std::get_if<Integers>(&values)) {
        return write_as(*integers, H5T_NATIVE_INT64);
    }
    std::vector<const char*> pointers;
    for (const std::string& text : std::get<Texts>(values)) pointers.push_back(text.c_str());
    write_as(pointers, stored_type(Type::text));
}

void Dataset::write(const Values& values) const { write({Shape(shape().size()), shape()}, values); }

void Dataset::grow(std::uint64_t rows) const {
    const hsize_t length = rows;
    check(H5Dset_extent(id_, &length));
}

bool Group::has(const std::string& name) const {
    return check(H5Lexists(id_, name.c_str(), H5P_DEFAULT)) > 0;
}

Group Group::group(const std::string& name) const {
    return Group(check(H5Gopen2(id_, name.c_str(), H5P_DEFAULT)));
}

Dataset Group::dataset(const std::string& name) const {
    return Dataset(check(H5Dopen2(id_, name.c_str(), H5P_DEFAULT)));
}

Group Group::create_group(const std::string& name) const {
    const Owned list = timeless(H5P_GROUP_CREATE);
    return Group(check(H5Gcreate2(id_, name.c_str(), H5P_DEFAULT, list, H5P_DEFAULT)));
}

Dataset Group::create_axis(const std::string& name, const Values& labels) const {
    const std::size_t length = std::visit([](const auto& list) { return list.size(); }, labels);
    const Dataset axis(create(id_, name, type_of(labels), {length}));
    axis.write(labels);
    check(H5DSset_scale(axis.id_, name.c_str()));
    return axis;
}

Dataset Group::create_axis(const std::string& name) const {
    const Dataset axis(create(id_, name, Type::int8, {0}));
    // netCDF's fixed wording for an axis without labels, which xarray understands.
    check(H5DSset_scale(axis.id_, "This is a netCDF dimension but not a netCDF variable."));
    return axis;
}

Dataset Group::create_dataset(const std::string& name, Type type,
                              const std::vector<Dataset>& axes) const {
    Shape shape;
    for (const Dataset& axis : axes) shape.push_back(axis.shape().front());
    const Dataset created(create(id_, name, type, shape));
    for (unsigned axis = 0; axis < axes.size(); ++axis) {
        check(H5DSattach_scale(created.id_, axes[axis].id_, axis));
    }
    return created;
}

File::File(const std::filesystem::path& path, Mode mode)
    : Group(open_file(path, mode)), unfinished_(mode == Mode::create) {}

File::~File() {
    // HDF5 1.10 can crash when it closes a file that it cannot flush, so such a file stays open.
    if (!unfinished_ && id_ != H5I_INVALID_HID) H5Fclose(id_);
}

void File::finish() {
    check(H5Fflush(id_, H5F_SCOPE_LOCAL));
    check(H5Fclose(id_));
    id_ = H5I_INVALID_HID;
    unfinished_ = false;
}

}  // namespace gridmend::store::hdf5
