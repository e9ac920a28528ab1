pkg_check_modules(LIBS REQUIRED IMPORTED_TARGET glib-2.0>=2.70 gsl jansson libxml-2.0 yaml-0.1)
pkg_check_modules(SIMGRID REQUIRED IMPORTED_TARGET GLOBAL simgrid=3.32)
find_library(METIS_LIBRARY metis REQUIRED)
find_path(SMPI_INCLUDE_DIR smpi.h PATH_SUFFIXES smpi HINTS ${SIMGRID_INCLUDEDIR} REQUIRED)

# What needs neither SimGrid nor MPICH.
file(GLOB core_sources CONFIGURE_DEPENDS
    base/*.c scenario/*.c platform/*.c logs/*.c meshes/*.c faults/*.c job/*.c report/*.c report/html/*.c
    export/*.c)
add_library(sim_core STATIC ${core_sources} engines/channel.c engines/outcome.c engines/record.c)
target_link_libraries(sim_core PUBLIC solver PkgConfig::LIBS ${METIS_LIBRARY})
target_compile_definitions(sim_core PUBLIC EXAFAULT_VERSION="${PROJECT_VERSION}")

file(GLOB engine_sources CONFIGURE_DEPENDS engines/*.c engines/folded/*.c study/*.c)
list(FILTER engine_sources EXCLUDE REGEX "/(channel|outcome|record|[a-z]+_main)\\.c$")
add_library(sim_engines STATIC ${engine_sources} ${PROJECT_SOURCE_DIR}/solver/comm/transport.c)
target_include_directories(sim_engines SYSTEM PUBLIC ${SMPI_INCLUDE_DIR})
target_link_libraries(sim_engines PUBLIC sim_core PkgConfig::SIMGRID)

file(GLOB cli_sources CONFIGURE_DEPENDS cli/*.c)
add_executable(exafault ${cli_sources})

target_link_libraries(exafault PRIVATE sim_engines)

# What mpiexec starts.
foreach(program native calibrate)
    add_executable(exafault-${program} engines/${program}_main.c)
    target_link_libraries(exafault-${program} PRIVATE sim_core solver_mpich)
    set_target_properties(exafault-${program} PROPERTIES
        RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/libexec)
endforeach()

# The build tree is laid out like an installation, so the program finds its files in one way.
file(MAKE_DIRECTORY ${PROJECT_BINARY_DIR}/share/exafault)
foreach(folder platforms scenarios)
    file(CREATE_LINK ${PROJECT_SOURCE_DIR}/${folder} ${PROJECT_BINARY_DIR}/share/exafault/${folder} SYMBOLIC)
endforeach()
