# The program finds its files relative to itself, so these folders are fixed under the prefix.
install(TARGETS exafault DESTINATION bin)
install(TARGETS exafault-native exafault-calibrate exafault-ranks DESTINATION libexec)
install(DIRECTORY ${PROJECT_SOURCE_DIR}/platforms ${PROJECT_SOURCE_DIR}/scenarios
    DESTINATION share/exafault)
install(DIRECTORY ${PROJECT_SOURCE_DIR}/docs DESTINATION ${CMAKE_INSTALL_DOCDIR})
install(FILES ${PROJECT_SOURCE_DIR}/README.md DESTINATION ${CMAKE_INSTALL_DOCDIR})
install(FILES exafault.bash DESTINATION share/bash-completion/completions RENAME exafault)

add_custom_command(OUTPUT exafault.1.gz DEPENDS exafault VERBATIM
    COMMAND exafault help man > exafault.1
    COMMAND gzip -9nf exafault.1)
add_custom_target(man_page ALL DEPENDS exafault.1.gz)
install(FILES ${CMAKE_CURRENT_BINARY_DIR}/exafault.1.gz DESTINATION ${CMAKE_INSTALL_MANDIR}/man1)

set(CPACK_GENERATOR DEB)
set(CPACK_PACKAGE_CONTACT "The exafault project")
set(CPACK_PACKAGE_DESCRIPTION_SUMMARY "simulator of multigrid solvers under node failures")
set(CPACK_DEBIAN_PACKAGE_DESCRIPTION "A real multigrid solver loses data and recovers on virtual machines
of millions of cores under SimGrid, or natively on MPI. The solver is also a library.")
set(CPACK_STRIP_FILES ON)
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION science)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
set(CPACK_DEBIAN_PACKAGE_GENERATE_SHLIBS ON)
if(mpi_family EQUAL 2)
    set(CPACK_DEBIAN_PACKAGE_DEPENDS "openmpi-bin, gnuplot-nox | gnuplot")
    set(CPACK_DEBIAN_PACKAGE_RECOMMENDS "libopenmpi-dev, gcc")
else()
    set(CPACK_DEBIAN_PACKAGE_DEPENDS "mpich, gnuplot-nox | gnuplot")
    set(CPACK_DEBIAN_PACKAGE_RECOMMENDS "libmpich-dev, gcc")
endif()
set(CPACK_DEBIAN_PACKAGE_SUGGESTS "gmsh, pajeng, g++, gdb")
include(CPack)
