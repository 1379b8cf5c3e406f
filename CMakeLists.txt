cmake_minimum_required(VERSION 3.22)
project(gridmend VERSION 1.0.0 LANGUAGES C CXX
        DESCRIPTION "Plans the repair of a power network after an earthquake")

option(GRIDMEND_TESTS "Build the tests and benchmarks" OFF)
option(GRIDMEND_WERROR "Treat compiler warnings as errors" OFF)

if(NOT CMAKE_BUILD_TYPE)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
endif()
set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
set(CMAKE_RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/bin)

# A fused multiply-add rounds differently, and results must not depend on the processor.
add_compile_options(-ffp-contract=off)
add_compile_options(-Wall -Wextra -Wshadow -Wno-sign-compare -Wno-missing-field-initializers)
if(GRIDMEND_WERROR)
  add_compile_options(-Werror)
endif()

add_subdirectory(lib)
add_subdirectory(hpc)
add_subdirectory(apps)
if(GRIDMEND_TESTS)
  enable_testing()
  add_subdirectory(test)
endif()
