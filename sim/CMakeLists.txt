pkg_check_modules(LIBS REQUIRED IMPORTED_TARGET glib-2.0>=2.70 gsl jansson libarchive libelf libxml-2.0 yaml-0.1)
pkg_check_modules(SIMGRID REQUIRED IMPORTED_TARGET GLOBAL simgrid>=3.32)
find_library(METIS_LIBRARY metis REQUIRED)
find_path(SMPI_INCLUDE_DIR smpi.h PATH_SUFFIXES smpi HINTS ${SIMGRID_INCLUDEDIR} ${SIMGRID_INCLUDE_DIRS} REQUIRED)

# SMPI and a real MPI define the same symbols, so what needs one of them is kept apart from the rest.
file(GLOB simgrid_sources CONFIGURE_DEPENDS
    machine/network*.c resilience/partner_copy.c engines/actors/*.c engines/smpi/*.c engines/folded/*.c
    runner/batch.c runner/origin.c runner/solve_cache.c runner/worker_group.c
    cost/*.c study/*.c)
list(FILTER simgrid_sources EXCLUDE REGEX "/cost/(extrapolation|rollback|timeline).c$")
file(GLOB mpi_sources CONFIGURE_DEPENDS engines/native/*.c)
file(GLOB_RECURSE rank_sources CONFIGURE_DEPENDS
    engines/ranks/*.c engines/libc/*.c engines/mpi/*.c engines/program/*.c)
file(GLOB_RECURSE core_sources CONFIGURE_DEPENDS *.c)
list(FILTER core_sources EXCLUDE REGEX "/sim/(cli|compiler|libexec)/[^/]*$")
list(REMOVE_ITEM core_sources ${simgrid_sources} ${mpi_sources} ${rank_sources})

add_library(sim_core STATIC ${core_sources})
target_link_libraries(sim_core PUBLIC solver PkgConfig::LIBS ${METIS_LIBRARY})
target_compile_definitions(sim_core PUBLIC EXAFAULT_VERSION="${PROJECT_VERSION}")
set_source_files_properties(runner/launcher.c PROPERTIES COMPILE_DEFINITIONS
    "EXAFAULT_MPIEXEC=\"${mpi_launcher}\";EXAFAULT_MPI_FAMILY=${mpi_family}")

add_library(sim_simgrid STATIC ${simgrid_sources} ${PROJECT_SOURCE_DIR}/solver/comm/transport.c)
target_include_directories(sim_simgrid SYSTEM PUBLIC ${SMPI_INCLUDE_DIR})
target_link_libraries(sim_simgrid PUBLIC sim_core PkgConfig::SIMGRID)

add_library(sim_mpi STATIC ${mpi_sources})
target_link_libraries(sim_mpi PUBLIC sim_core solver_mpi)

file(GLOB cli_sources CONFIGURE_DEPENDS cli/*.c)
add_executable(exafault ${cli_sources})
target_link_libraries(exafault PRIVATE sim_simgrid)

# What mpiexec starts.
foreach(program native calibrate)
    add_executable(exafault-${program} libexec/${program}.c)
    target_link_libraries(exafault-${program} PRIVATE sim_mpi)
    set_target_properties(exafault-${program} PROPERTIES
        RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/libexec)
endforeach()

# Where users' programs run.
add_executable(exafault-ranks libexec/ranks.c ${rank_sources})
target_link_libraries(exafault-ranks PRIVATE sim_simgrid ${CMAKE_DL_LIBS})
set_target_properties(exafault-ranks PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/libexec)

# The build tree is laid out like an installation, so the program finds its files in one way.
file(MAKE_DIRECTORY ${PROJECT_BINARY_DIR}/share/exafault)
foreach(folder platforms scenarios)
    file(CREATE_LINK ${PROJECT_SOURCE_DIR}/${folder} ${PROJECT_BINARY_DIR}/share/exafault/${folder} SYMBOLIC)
endforeach()
