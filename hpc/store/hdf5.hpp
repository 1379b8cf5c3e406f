#pragma once

#include <cstdint>
#include <filesystem>
#include <stdexcept>
#include <string>
#include <variant>
#include <vector>

// The little of HDF5 that result files need. Groups and datasets live as long as their file.

namespace gridmend::store::hdf5 {

using Id = std::int64_t;
using Shape = std::vector<std::uint64_t>;
using Integers = std::vector<std::int64_t>;
using Reals = std::vector<double>;
using Texts = std::vector<std::string>;
using Values = std::variant<Texts, Integers, Reals>;

enum class Type { int8, int32, int64, real, text };

/// Its message is the cause alone: the caller names the file.
class Error : public std::runtime_error {
  public:
    using std::runtime_error::runtime_error;
};

/// A box of a dataset, whose values are listed with the last axis running fastest.
struct Slab {
    Shape start;
    Shape count;
};

class Object {
  public:
    explicit Object(Id id) : id_(id) {}

    void set_attribute(const std::string& name, const std::string& text) const;
    void set_attribute(const std::string& name, std::int64_t integer) const;
    bool has_attribute(const std::string& name) const;
    std::string text_attribute(const std::string& name) const;
    std::int64_t integer_attribute(const std::string& name) const;

  protected:
    Id id_;
};

class Dataset : public Object {
  public:
    using Object::Object;

    Shape shape() const;
    Values read(const Slab& slab) const;
    Values read() const;
    void write(const Slab& slab, const Values& values) const;
    void write(const Values& values) const;

    /// Only for a dataset that was created empty.
    void grow(std::uint64_t rows) const;

  private:
    friend class Group;
};

class Group : public Object {
  public:
    using Object::Object;

    bool has(const std::string& name) const;
    Group group(const std::string& name) const;
    Dataset dataset(const std::string& name) const;
    Group create_group(const std::string& name) const;

    /// A dimension scale that holds the axis's labels.
    Dataset create_axis(const std::string& name, const Values& labels) const;

    /// A dimension scale without labels. It starts empty, and grows.
    Dataset create_axis(const std::string& name) const;

    /// Reals that are never written read as NaN.
    Dataset create_dataset(const std::string& name, Type type,
                           const std::vector<Dataset>& axes) const;
};

class File : public Group {
  public:
    enum class Mode { read, create };

    File(const std::filesystem::path& path, Mode mode);
    File(const File&) = delete;
    File& operator=(const File&) = delete;
    ~File();

    /// A new file is whole only after this.
    void finish();

  private:
    bool unfinished_;
};

Type type_of(const Values& values);

}  // namespace gridmend::store::hdf5
