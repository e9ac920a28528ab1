# All but the transport, which each program compiles against its own MPI.
file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.c)
list(FILTER sources EXCLUDE REGEX "/comm/transport\\.c$")
add_library(solver STATIC ${sources})
target_link_libraries(solver PUBLIC m)

add_library(solver_mpich STATIC comm/transport.c)
target_link_libraries(solver_mpich PUBLIC solver PkgConfig::MPICH)
