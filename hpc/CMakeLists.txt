if(POLICY CMP0167)
  cmake_policy(SET CMP0167 NEW)  # Boost's own package file replaces FindBoost.
endif()
set(MPI_CXX_SKIP_MPICXX ON)
find_package(MPI REQUIRED COMPONENTS CXX)
find_package(Boost 1.71 REQUIRED COMPONENTS mpi serialization)
find_package(HDF5 1.10.2 REQUIRED COMPONENTS C HL)
find_package(TBB 2021 REQUIRED)
find_package(Threads REQUIRED)

file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.cpp)
add_library(gridmend_hpc STATIC ${sources})
gridmend_join_by_folder(gridmend_hpc)
target_precompile_headers(gridmend_hpc REUSE_FROM light_headers)
target_compile_options(gridmend_hpc PRIVATE ${lightly_optimised})
target_include_directories(gridmend_hpc PUBLIC $<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}>)
target_compile_definitions(gridmend_hpc PRIVATE GRIDMEND_VERSION="${PROJECT_VERSION}")
target_link_libraries(gridmend_hpc
  PUBLIC gridmend_lib hdf5::hdf5 hdf5::hdf5_hl Threads::Threads
  PRIVATE Boost::mpi Boost::serialization MPI::MPI_CXX TBB::tbb nlohmann_json::nlohmann_json)
