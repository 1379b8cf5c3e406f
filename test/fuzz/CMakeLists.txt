option(GRIDMEND_FUZZ "Build the libFuzzer targets, which need Clang" OFF)

file(GLOB targets CONFIGURE_DEPENDS *_fuzz.cpp)
if(NOT GRIDMEND_FUZZ)
  # Compiled with the tests, so that they keep up with the readers.
  add_library(fuzz_sources OBJECT ${targets})
  target_compile_options(fuzz_sources PRIVATE -O0)
  target_link_libraries(fuzz_sources PRIVATE gridmend_lib)
  return()
endif()

find_package(Iconv REQUIRED)
find_package(pugixml REQUIRED)
find_package(tomlplusplus REQUIRED)

set(lib ${PROJECT_SOURCE_DIR}/lib)
file(GLOB_RECURSE readers CONFIGURE_DEPENDS
     ${lib}/common/*.cpp ${lib}/formats/*.cpp ${lib}/network/*.cpp)
file(GLOB trips CONFIGURE_DEPENDS ${lib}/crews/*trips*.cpp)
add_library(fuzzed_readers STATIC ${readers} ${trips} ${lib}/crews/load_roster.cpp
            ${lib}/crews/roster.cpp ${lib}/hazard/scenario.cpp
            ${lib}/study/overrides.cpp ${lib}/study/parse_toml.cpp ${lib}/study/value.cpp)
gridmend_join_by_folder(fuzzed_readers)
target_include_directories(fuzzed_readers PUBLIC ${lib})
target_compile_definitions(fuzzed_readers PUBLIC _GLIBCXX_ASSERTIONS)
target_compile_options(fuzzed_readers PUBLIC -O1 -gline-tables-only
                       -fsanitize=fuzzer-no-link,address,undefined -fno-sanitize-recover=all)
target_link_options(fuzzed_readers PUBLIC -fsanitize=fuzzer,address,undefined)
target_link_libraries(fuzzed_readers PUBLIC fmt::fmt gridmend_reader_libraries)
target_link_libraries(fuzzed_readers PRIVATE Iconv::Iconv nlohmann_json::nlohmann_json
                      pugixml::pugixml tomlplusplus::tomlplusplus)

add_custom_target(fuzzers)
foreach(source IN LISTS targets)
  get_filename_component(name ${source} NAME_WE)
  add_executable(${name} ${source})
  target_link_libraries(${name} PRIVATE fuzzed_readers)
  add_dependencies(fuzzers ${name})
endforeach()
