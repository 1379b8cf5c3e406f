option(GRIDMEND_FUZZ "Build the libFuzzer targets, which need Clang" OFF)

file(GLOB targets CONFIGURE_DEPENDS *_fuzz.cpp)
if(NOT GRIDMEND_FUZZ)
  # Compiled with the tests, so that they keep up with the readers.
  add_library(fuzz_sources OBJECT ${targets})
  target_compile_options(fuzz_sources PRIVATE -O0)
  target_link_libraries(fuzz_sources PRIVATE gridmend_lib)
  return()
endif()

find_package(fmt REQUIRED)
set(lib ${PROJECT_SOURCE_DIR}/lib)
file(GLOB_RECURSE readers CONFIGURE_DEPENDS ${lib}/formats/*.cpp)
add_library(fuzzed_readers STATIC ${readers} ${lib}/common/input_error.cpp
            ${lib}/network/geography.cpp ${lib}/network/network.cpp)
target_include_directories(fuzzed_readers PUBLIC ${lib})
target_compile_definitions(fuzzed_readers PUBLIC _GLIBCXX_ASSERTIONS)
target_compile_options(fuzzed_readers PUBLIC -O1 -gline-tables-only
                       -fsanitize=fuzzer-no-link,address,undefined -fno-sanitize-recover=all)
target_link_options(fuzzed_readers PUBLIC -fsanitize=fuzzer,address,undefined)
target_link_libraries(fuzzed_readers PUBLIC fmt::fmt gridmend_reader_libraries)

find_package(pugixml REQUIRED)
find_package(tomlplusplus REQUIRED)
target_sources(fuzzed_readers PRIVATE ${lib}/hazard/grid.cpp ${lib}/hazard/shakemap.cpp
               ${lib}/study/overrides.cpp ${lib}/study/parse_toml.cpp ${lib}/study/value.cpp)
target_link_libraries(fuzzed_readers PRIVATE pugixml::pugixml tomlplusplus::tomlplusplus)

add_custom_target(fuzzers)
foreach(source IN LISTS targets)
  get_filename_component(name ${source} NAME_WE)
  add_executable(${name} ${source})
  target_link_libraries(${name} PRIVATE fuzzed_readers)
  add_dependencies(fuzzers ${name})
endforeach()
