cmake_minimum_required(VERSION 3.22)
project(own_rule LANGUAGES CXX)

find_package(gridmend 1 REQUIRED)
add_executable(own-rule main.cpp released_headers.cpp)
target_link_libraries(own-rule PRIVATE gridmend::gridmend)
