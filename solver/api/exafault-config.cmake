include(CMakeFindDependencyMacro)
find_dependency(PkgConfig)
# The library is built against MPICH, whatever "mpicc" points at.
pkg_check_modules(MPICH REQUIRED IMPORTED_TARGET mpich)
include(${CMAKE_CURRENT_LIST_DIR}/exafault-targets.cmake)
