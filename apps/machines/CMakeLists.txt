# An example of a problem of one's own. It also builds by itself, against an installed gridmend.
if(NOT TARGET gridmend::gridmend)
  cmake_minimum_required(VERSION 3.22)
  project(machines LANGUAGES CXX)
  find_package(gridmend 1 REQUIRED)
endif()

add_executable(machines main.cpp plant.cpp)
target_link_libraries(machines PRIVATE gridmend::gridmend)
