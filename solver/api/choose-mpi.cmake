# Finds the MPI of the native engine and the library. Sets
#   mpi_target    what to link
#   mpi_family    the value of EXAFAULT_MPI_FAMILY in exafault.h
#   mpi_launcher  its mpiexec
#   mpi_module    its name for pkg-config, unless FindMPI found it
set(EXAFAULT_MPI mpich CACHE STRING
    "mpich or openmpi, each by pkg-config; or system, for the one that mpicc or MPI_C_COMPILER belongs to")
set_property(CACHE EXAFAULT_MPI PROPERTY STRINGS mpich openmpi system)

# By name by default, since "mpicc" and "mpiexec" point at whichever was installed last.
if(EXAFAULT_MPI STREQUAL system)
    find_package(MPI REQUIRED COMPONENTS C)
    set(mpi_target MPI::MPI_C)
    set(mpi_launcher ${MPIEXEC_EXECUTABLE})
elseif(EXAFAULT_MPI MATCHES "^(mpich|openmpi)$")
    string(REPLACE openmpi ompi-c mpi_module ${EXAFAULT_MPI})
    string(TOUPPER ${EXAFAULT_MPI} mpi_prefix)
    pkg_check_modules(${mpi_prefix} REQUIRED IMPORTED_TARGET ${mpi_module})
    set(mpi_target PkgConfig::${mpi_prefix})
    find_program(${mpi_prefix}_LAUNCHER NAMES mpiexec.${EXAFAULT_MPI} mpiexec HINTS ${${mpi_prefix}_PREFIX}/bin)
    set(mpi_launcher ${${mpi_prefix}_LAUNCHER})
else()
    message(FATAL_ERROR "EXAFAULT_MPI must be mpich, openmpi or system, not '${EXAFAULT_MPI}'")
endif()
if(NOT mpi_launcher)
    set(mpi_launcher mpiexec)
endif()

set(mpi_family 0)
foreach(macro MPICH_VERSION OPEN_MPI)
    try_compile(defines_it SOURCE_FROM_CONTENT family.c
        "#include <mpi.h>\n#ifndef ${macro}\n#error\n#endif\nint main(void) { return 0; }\n"
        LINK_LIBRARIES ${mpi_target} NO_CACHE)
    if(defines_it AND macro STREQUAL "MPICH_VERSION")
        set(mpi_family 1)
    elseif(defines_it)
        set(mpi_family 2)
    endif()
endforeach()
