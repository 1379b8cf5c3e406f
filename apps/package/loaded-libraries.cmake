# Read by cpack. dpkg-shlibdeps sees only what is linked, so this adds the packages of the libraries
# that the program loads on first use. Their names hold versions, and differ between releases.
function(gridmend_add_owners field)
  set(packages ${${field}})
  foreach(library IN LISTS ARGN)
    file(REAL_PATH ${library} path)
    execute_process(COMMAND dpkg-query --search ${path} OUTPUT_VARIABLE owner
                    COMMAND_ERROR_IS_FATAL ANY)
    string(REGEX MATCH "^[^:]+" package ${owner})
    list(APPEND packages ${package})
  endforeach()
  list(JOIN packages ", " joined)
  set(${field} "${joined}" PARENT_SCOPE)
endfunction()

if(CPACK_GENERATOR STREQUAL DEB)
  gridmend_add_owners(CPACK_DEBIAN_PACKAGE_DEPENDS ${CPACK_GRIDMEND_LOADS_REQUIRED})
  gridmend_add_owners(CPACK_DEBIAN_PACKAGE_RECOMMENDS ${CPACK_GRIDMEND_LOADS_OPTIONAL})
endif()
