# find_package(gridmend) gives the target gridmend::gridmend: the whole program but for main().
# Its libraries are static, so theirs must be found too.
if(POLICY CMP0167)
  cmake_policy(SET CMP0167 NEW)  # Boost's own package file replaces FindBoost.
endif()
include(CMakeFindDependencyMacro)

enable_language(C)  # FindHDF5 compiles a C program.
set(MPI_CXX_SKIP_MPICXX ON)
find_dependency(MPI COMPONENTS CXX)
find_dependency(Boost COMPONENTS mpi serialization)
find_dependency(HDF5 COMPONENTS C HL)
find_dependency(Eigen3 NO_MODULE)
foreach(_gridmend_needs CLI11 fmt hwy Iconv nlohmann_json pugixml TBB Threads tomlplusplus)
  find_dependency(${_gridmend_needs})
endforeach()

include(${CMAKE_CURRENT_LIST_DIR}/gridmend-targets.cmake)
