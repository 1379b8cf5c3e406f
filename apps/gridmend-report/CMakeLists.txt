include(GNUInstallDirs)

set(GRIDMEND_PYTHON /usr/bin/python3 CACHE FILEPATH "The Python that gridmend-report tries first")

# The launcher finds the package by a relative path, which the build tree mirrors with a link.
set(packages ${CMAKE_INSTALL_DATADIR}/gridmend/python)
file(RELATIVE_PATH REPORT_PACKAGES_FROM_BIN
     ${CMAKE_INSTALL_FULL_BINDIR} ${CMAKE_INSTALL_FULL_DATADIR}/gridmend/python)
set(launcher ${CMAKE_RUNTIME_OUTPUT_DIRECTORY}/gridmend-report)
configure_file(launcher.sh ${launcher} @ONLY)
cmake_path(SET mirror NORMALIZE ${CMAKE_RUNTIME_OUTPUT_DIRECTORY}/${REPORT_PACKAGES_FROM_BIN})
file(MAKE_DIRECTORY ${mirror})
file(CREATE_LINK ${CMAKE_CURRENT_SOURCE_DIR}/gridmend_report ${mirror}/gridmend_report SYMBOLIC)

install(PROGRAMS ${launcher} TYPE BIN)
install(DIRECTORY gridmend_report DESTINATION ${packages} PATTERN __pycache__ EXCLUDE)
