#include "formats/gis/geos.hpp"

#define GEOS_USE_ONLY_R_API
#include <fmt/format.h>
#include <geos_c.h>

#include <algorithm>
#include <cmath>
#include <functional>
#include <numeric>

#include "formats/lazy_library.hpp"
#include "formats/limits.hpp"
#include "formats/text.hpp"

namespace gridmend {

struct Geos : LazyLibrary {
    Geos() : LazyLibrary(GRIDMEND_GEOS_LIBRARY, "GEOS (Debian: libgeos-c1v5)") {}

    GRIDMEND_IMPORT(GEOSCoordSeq_create_r);
    GRIDMEND_IMPORT(GEOSCoordSeq_getSize_r);
    GRIDMEND_IMPORT(GEOSCoordSeq_getXY_r);
    GRIDMEND_IMPORT(GEOSCoordSeq_setXY_r);
    GRIDMEND_IMPORT(GEOSGeomTypeId_r);
    GRIDMEND_IMPORT(GEOSGeom_createLineString_r);
    GRIDMEND_IMPORT(GEOSGeom_destroy_r);
    GRIDMEND_IMPORT(GEOSGeom_getCoordSeq_r);
    GRIDMEND_IMPORT(GEOSGetExteriorRing_r);
    GRIDMEND_IMPORT(GEOSGetGeometryN_r);
    GRIDMEND_IMPORT(GEOSGetNumGeometries_r);
    GRIDMEND_IMPORT(GEOSSTRtree_create_r);
    GRIDMEND_IMPORT(GEOSSTRtree_destroy_r);
    GRIDMEND_IMPORT(GEOSSTRtree_insert_r);
    GRIDMEND_IMPORT(GEOSSTRtree_query_r);
    GRIDMEND_IMPORT(GEOSWKTReader_create_r);
    GRIDMEND_IMPORT(GEOSWKTReader_destroy_r);
    GRIDMEND_IMPORT(GEOSWKTReader_read_r);
    GRIDMEND_IMPORT(GEOS_finish_r);
    GRIDMEND_IMPORT(GEOS_init_r);
    GRIDMEND_IMPORT(GEOSisEmpty_r);
};

/// GEOS for one thread. It must outlive what is made with it.
class GeosContext {
  public:
    explicit GeosContext(const std::string& file)
        : geos(load<Geos>(file)), handle(geos.GEOS_init_r()) {}
    GeosContext(const GeosContext&) = delete;
    GeosContext& operator=(const GeosContext&) = delete;
    ~GeosContext() { geos.GEOS_finish_r(handle); }

    template <class Object>
    using Owned = std::unique_ptr<Object, std::function<void(Object*)>>;

    template <class Object>
    Owned<Object> own(Object* object, void (*destroy)(GEOSContextHandle_t, Object*)) const {
        return {object, std::bind_front(destroy, handle)};
    }

    /// A geometry whose envelope is `box`.
    Owned<GEOSGeometry> diagonal(const Box& box) const {
        GEOSCoordSequence* const ends = geos.GEOSCoordSeq_create_r(handle, 2, 2);
        geos.GEOSCoordSeq_setXY_r(handle, ends, 0, box.low.lon, box.low.lat);
        geos.GEOSCoordSeq_setXY_r(handle, ends, 1, box.high.lon, box.high.lat);
        return own(geos.GEOSGeom_createLineString_r(handle, ends), geos.GEOSGeom_destroy_r);
    }

    void gather(const GEOSGeometry* geometry, ShapeBuilder& shape) const {
        if (geos.GEOSisEmpty_r(handle, geometry) != 0) return;
        switch (geos.GEOSGeomTypeId_r(handle, geometry)) {
            case GEOS_POINT:
                return shape.add_place(vertices(geometry));
            case GEOS_POLYGON:
                return shape.add_place(vertices(geos.GEOSGetExteriorRing_r(handle, geometry)));
            case GEOS_LINESTRING:
            case GEOS_LINEARRING:
                return shape.add_line(vertices(geometry));
            default:
                for (int i = 0; i < geos.GEOSGetNumGeometries_r(handle, geometry); ++i) {
                    const GEOSGeometry* const part = geos.GEOSGetGeometryN_r(handle, geometry, i);
                    if (part != geometry) gather(part, shape);  // A curve is its own only part.
                }
        }
    }

    const Geos& geos;
    GEOSContextHandle_t handle;

  private:
    std::vector<Position> vertices(const GEOSGeometry* geometry) const {
        const GEOSCoordSequence* const sequence = geos.GEOSGeom_getCoordSeq_r(handle, geometry);
        unsigned size = 0;
        geos.GEOSCoordSeq_getSize_r(handle, sequence, &size);
        std::vector<Position> positions(size);
        for (unsigned i = 0; i < size; ++i) {
            geos.GEOSCoordSeq_getXY_r(handle, sequence, i, &positions[i].lon, &positions[i].lat);
        }
        return positions;
    }
};

namespace {

/// Takes PostGIS's "SRID=4326;" off the front of `text`, and returns its number.
std::string_view take_srid(std::string_view& text) {
    constexpr std::string_view label = "srid=";
    const std::size_t end = text.find(';');
    if (lower(text.substr(0, label.size())) != label || end == std::string_view::npos) return "";
    const std::string_view number = text.substr(label.size(), end - label.size());
    text = trim(text.substr(end + 1));
    return number;
}

/// GEOS would run out of stack.
bool is_nested_too_deep(std::string_view text) {
    int depth = 0;
    return std::ranges::any_of(text, [&](char c) {
        depth += static_cast<int>(c == '(') - static_cast<int>(c == ')');
        return depth > limits::nesting;
    });
}

}  // namespace

bool looks_like_wkt(std::string_view text) {
    take_srid(text);
    const std::string start = lower(text.substr(0, 32));
    const std::vector<std::string_view> words = split(start, " (");
    return !words.empty() &&
           is_among(words.front(),
                    "point linestring polygon multipoint multilinestring multipolygon "
                    "geometrycollection") &&
           (start.find('(') != std::string::npos || words.back() == "empty");
}

void draw_from_wkt(Table& table, int column) {
    const GeosContext context(table.file());
    const Geos& geos = context.geos;
    const auto reader =
        context.own(geos.GEOSWKTReader_create_r(context.handle), geos.GEOSWKTReader_destroy_r);
    table.drawn = true;
    for (int row = 0; row < table.rows(); ++row) {
        const Cell cell = table.cell(row, column);
        if (cell.missing()) continue;
        std::string_view text = cell.text();
        if (const std::string_view srid = take_srid(text); !srid.empty()) {
            const std::string crs = fmt::format("EPSG:{}", srid);
            if (!table.crs.empty() && table.crs != crs) cell.fail("has another SRID than the rest");
            table.crs = crs;
        }
        if (!looks_like_wkt(text) || is_nested_too_deep(text)) {
            cell.fail("is not a point, a line or a polygon in WKT");
        }
        const auto geometry = context.own(
            geos.GEOSWKTReader_read_r(context.handle, reader.get(), std::string(text).c_str()),
            geos.GEOSGeom_destroy_r);
        if (!geometry) cell.fail("is not whole WKT; a spreadsheet cuts very long cells short");
        ShapeBuilder builder;
        context.gather(geometry.get(), builder);
        table.shape(row) = builder.finish();
        if (!is_finite(table.shape(row))) cell.fail("has a coordinate that is out of range");
    }
}

struct BoxIndex::Tree {
    explicit Tree(const std::string& file) : context(file) {}

    GeosContext context;
    std::vector<int> positions;  ///< The items that the tree points to.
    std::vector<GeosContext::Owned<GEOSGeometry>> diagonals;
    GeosContext::Owned<GEOSSTRtree> root;
};

BoxIndex::BoxIndex(const std::vector<Box>& boxes, const std::string& file)
    : tree_(std::make_unique<Tree>(file)) {
    constexpr std::size_t children = 10;  // Of a node of the tree, as GEOS advises.
    auto& [context, positions, diagonals, root] = *tree_;
    root = context.own(context.geos.GEOSSTRtree_create_r(context.handle, children),
                       context.geos.GEOSSTRtree_destroy_r);
    positions.resize(boxes.size());
    std::iota(positions.begin(), positions.end(), 0);
    for (int& position : positions) {
        diagonals.push_back(context.diagonal(boxes[position]));
        context.geos.GEOSSTRtree_insert_r(context.handle, root.get(), diagonals.back().get(),
                                          &position);
    }
}

BoxIndex::~BoxIndex() = default;

std::vector<int> BoxIndex::overlapping(const Box& box) const {
    const GeosContext& context = tree_->context;
    const auto keep = [](void* item, void* kept) {
        static_cast<std::vector<int>*>(kept)->push_back(*static_cast<int*>(item));
    };
    std::vector<int> found;
    context.geos.GEOSSTRtree_query_r(context.handle, tree_->root.get(), context.diagonal(box).get(),
                                     keep, &found);
    std::ranges::sort(found);
    return found;
}

}  // namespace gridmend
