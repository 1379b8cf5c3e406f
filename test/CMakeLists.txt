find_package(Eigen3 REQUIRED NO_MODULE)
find_package(GTest REQUIRED)
find_package(rapidcheck REQUIRED)

gridmend_precompile(test_headers -O1 fstream gmock/gmock.h rapidcheck.h)
target_link_libraries(test_headers PRIVATE gridmend_hpc GTest::gmock rapidcheck)

file(GLOB support CONFIGURE_DEPENDS support/*.cpp)
add_library(test_support STATIC ${support})
gridmend_join_by_folder(test_support)
target_include_directories(test_support PUBLIC ${CMAKE_CURRENT_SOURCE_DIR})
target_link_libraries(test_support PUBLIC gridmend_lib GTest::gmock)
set_source_files_properties(support/files.cpp PROPERTIES
  COMPILE_DEFINITIONS GRIDMEND_SOURCE_DIR="${PROJECT_SOURCE_DIR}")

# One program per folder of unit/, named after it: test_network, test_hazard, ...
file(GLOB folders CONFIGURE_DEPENDS LIST_DIRECTORIES true RELATIVE ${CMAKE_CURRENT_SOURCE_DIR}/unit
     unit/*)
foreach(folder IN LISTS folders)
  file(GLOB sources CONFIGURE_DEPENDS unit/${folder}/*.cpp)
  add_executable(test_${folder} ${sources})
  target_compile_options(test_${folder} PRIVATE -O1)
  target_precompile_headers(test_${folder} REUSE_FROM test_headers)
  target_link_libraries(test_${folder} PRIVATE test_support GTest::gmock_main rapidcheck
                        Eigen3::Eigen $<TARGET_NAME_IF_EXISTS:gridmend_hpc>)
  add_test(NAME ${folder} COMMAND test_${folder})
  set_tests_properties(${folder} PROPERTIES ENVIRONMENT "RC_PARAMS=seed=1" TIMEOUT 600)
endforeach()

# What arm/run.sh compares with.
add_executable(fingerprint arm/fingerprint.cpp)
target_compile_options(fingerprint PRIVATE -O1)
target_link_libraries(fingerprint PRIVATE gridmend_lib)

add_subdirectory(bench)
add_subdirectory(fuzz)
