find_package(benchmark REQUIRED)

file(GLOB sources CONFIGURE_DEPENDS *_bench.cpp)
add_executable(gridmend_bench ${sources} scalar_baseline.cpp gilroy.cpp)
target_precompile_headers(gridmend_bench REUSE_FROM common_headers)
target_link_libraries(gridmend_bench PRIVATE test_support gridmend_hpc benchmark::benchmark_main)

# Runs under mpirun, for scaling.py.
add_executable(message_costs message_costs.cpp)
target_link_libraries(message_costs PRIVATE gridmend_hpc)

# Closed loops against the ranges that their first plans state, for restoration.py.
add_executable(calibration calibration.cpp)
target_link_libraries(calibration PRIVATE gridmend_lib)

# The paper's Algorithm 3 against its Algorithm 4.
add_executable(algorithms algorithms.cpp)
target_link_libraries(algorithms PRIVATE gridmend_hpc)
