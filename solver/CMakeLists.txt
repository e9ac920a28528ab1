set(CMAKE_POSITION_INDEPENDENT_CODE ON)
set(CMAKE_C_VISIBILITY_PRESET hidden)

# All but the transport, which each program compiles against its own MPI.
file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.c)
list(FILTER sources EXCLUDE REGEX "/solver/(comm/transport\\.c|api/.*|example/.*)$")
# Without AVX a function passes four doubles in another way, but those that do are all inlined.
set_source_files_properties(kernels/vector/baseline.c PROPERTIES COMPILE_OPTIONS -Wno-psabi)
if(CMAKE_SYSTEM_PROCESSOR STREQUAL x86_64)
    set_source_files_properties(kernels/vector/avx2.c PROPERTIES COMPILE_OPTIONS -mavx2)
    set_source_files_properties(kernels/vector/avx512.c PROPERTIES COMPILE_OPTIONS "-mavx512f;-mavx512vl")
else()
    list(FILTER sources EXCLUDE REGEX "/avx[0-9]+\\.c$")
endif()
add_library(solver STATIC ${sources})
target_link_libraries(solver PUBLIC m)

add_library(solver_mpi STATIC comm/transport.c)
target_link_libraries(solver_mpi PUBLIC solver ${mpi_target})

# The installed library, which shows only what api/exafault.h declares.
file(GLOB api_sources CONFIGURE_DEPENDS api/*.c)
add_library(solver_library SHARED ${api_sources})
target_link_libraries(solver_library PRIVATE solver_mpi PUBLIC ${mpi_target})
target_compile_definitions(solver_library PUBLIC $<BUILD_INTERFACE:EXAFAULT_MPI_FAMILY=${mpi_family}>)
target_include_directories(solver_library INTERFACE $<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}/api>)
set_target_properties(solver_library PROPERTIES OUTPUT_NAME exafault EXPORT_NAME solver
    VERSION ${PROJECT_VERSION} SOVERSION 0 PUBLIC_HEADER ${CMAKE_CURRENT_BINARY_DIR}/installed/exafault.h)

# The installed header knows by itself which MPI it needs.
file(READ api/exafault.h header)
string(REPLACE "#define EXAFAULT_MPI_FAMILY 1" "#define EXAFAULT_MPI_FAMILY ${mpi_family}" header "${header}")
file(CONFIGURE OUTPUT installed/exafault.h CONTENT "${header}" @ONLY)
set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS api/exafault.h)

foreach(example recover flow)
    add_executable(${example} example/${example}.c)
    target_link_libraries(${example} PRIVATE solver_library m)
endforeach()

include(CMakePackageConfigHelpers)
set(package_folder ${CMAKE_INSTALL_LIBDIR}/cmake/exafault)
file(RELATIVE_PATH prefix_from_pkgconfig /${CMAKE_INSTALL_LIBDIR}/pkgconfig /)
if(NOT mpi_module)
    list(TRANSFORM MPI_C_INCLUDE_DIRS PREPEND " -I" OUTPUT_VARIABLE mpi_includes)
    list(JOIN mpi_includes "" mpi_cflags)
    list(JOIN MPI_C_LIBRARIES " " mpi_libs)
endif()
configure_file(api/exafault.pc.in exafault.pc @ONLY)
configure_file(api/exafault-config.cmake.in exafault-config.cmake @ONLY)
write_basic_package_version_file(exafault-config-version.cmake COMPATIBILITY AnyNewerVersion)
install(TARGETS solver_library EXPORT exafault-targets INCLUDES DESTINATION ${CMAKE_INSTALL_INCLUDEDIR})
install(EXPORT exafault-targets NAMESPACE exafault:: DESTINATION ${package_folder})
install(FILES ${CMAKE_CURRENT_BINARY_DIR}/exafault-config.cmake
    ${CMAKE_CURRENT_BINARY_DIR}/exafault-config-version.cmake
    DESTINATION ${package_folder})
install(FILES ${CMAKE_CURRENT_BINARY_DIR}/exafault.pc DESTINATION ${CMAKE_INSTALL_LIBDIR}/pkgconfig)
install(DIRECTORY example DESTINATION share/exafault)
