# The libraries behind the readers, as the target gridmend_reader_libraries.
#
# Linking GDAL would make every start of the program five times as slow, and GEOS and libarchive
# add a third. So only their headers are used here, and lazy_library.hpp loads each when a file
# first needs it.
option(GRIDMEND_GDAL "Read shapefiles, GeoPackages, projections and .xls if GDAL is found" ON)
option(GRIDMEND_MATIO "Read MATPOWER's .mat files if matio is found" ON)

add_library(gridmend_reader_libraries INTERFACE)
target_link_libraries(gridmend_reader_libraries INTERFACE ${CMAKE_DL_LIBS})

# Defines GRIDMEND_<NAME>_LIBRARY as the path of the library under its soname, if it is found.
# Further arguments go to find_path and find_library.
function(gridmend_load_lazily name header library)
  find_path(${name}_INCLUDE_DIR ${header} PATH_SUFFIXES ${library} ${ARGN})
  find_library(${name}_SHARED_LIBRARY lib${library}.so ${ARGN})
  if(NOT ${name}_INCLUDE_DIR OR NOT ${name}_SHARED_LIBRARY)
    message(NOTICE "${name} was not found, so files that need it will be refused.")
    return()
  endif()
  file(REAL_PATH ${${name}_SHARED_LIBRARY} path)
  string(REGEX REPLACE "(\\.so\\.[0-9]+)[.0-9]*$" "\\1" path ${path})
  target_include_directories(gridmend_reader_libraries SYSTEM INTERFACE ${${name}_INCLUDE_DIR})
  target_compile_definitions(gridmend_reader_libraries INTERFACE
                             GRIDMEND_${name}_LIBRARY="${path}")
endfunction()

gridmend_load_lazily(ARCHIVE archive.h archive REQUIRED)
gridmend_load_lazily(GEOS geos_c.h geos_c REQUIRED)
if(GRIDMEND_GDAL)
  gridmend_load_lazily(GDAL gdal.h gdal)
endif()

# The program loads zlib anyway, for HDF5.
find_package(ZLIB REQUIRED)
target_include_directories(gridmend_reader_libraries SYSTEM INTERFACE ${ZLIB_INCLUDE_DIRS})
target_link_libraries(gridmend_reader_libraries INTERFACE ${ZLIB_LIBRARIES})

# matio needs only zlib and HDF5, which the program loads anyway.
if(GRIDMEND_MATIO)
  find_path(MATIO_INCLUDE_DIR matio.h)
  find_library(MATIO_LIBRARY matio)
  if(MATIO_INCLUDE_DIR AND MATIO_LIBRARY)
    target_include_directories(gridmend_reader_libraries SYSTEM INTERFACE ${MATIO_INCLUDE_DIR})
    target_link_libraries(gridmend_reader_libraries INTERFACE ${MATIO_LIBRARY})
    target_compile_definitions(gridmend_reader_libraries INTERFACE GRIDMEND_HAS_MATIO)
  else()
    message(NOTICE "matio was not found, so .mat files will be refused.")
  endif()
endif()
