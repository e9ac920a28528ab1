pkg_check_modules(CMOCKA REQUIRED IMPORTED_TARGET cmocka)
find_package(Threads REQUIRED)

add_library(test_support STATIC unit/support.c unit/threads.c)
target_link_libraries(test_support PUBLIC sim_core PkgConfig::CMOCKA Threads::Threads)

# Unit tests need no MPI, and ./dev runs them under the sanitizers.
add_custom_target(unit_tests)
add_dependencies(unit_tests exafault exafault-ranks) # some integration tests run these under them too
file(GLOB unit_sources CONFIGURE_DEPENDS unit/test_*.c)
foreach(source ${unit_sources})
    get_filename_component(name ${source} NAME_WE)
    add_executable(${name} ${source})
    target_link_libraries(${name} PRIVATE test_support)
    add_dependencies(unit_tests ${name})
    add_test(NAME ${name} COMMAND ${name})
    set_tests_properties(${name} PROPERTIES LABELS unit TIMEOUT 300)
endforeach()

# Each reader's target. Without libFuzzer it only replays its corpus, as a unit test.
add_custom_target(fuzzers)
file(GLOB fuzz_sources CONFIGURE_DEPENDS fuzz/fuzz_*.c)
foreach(source ${fuzz_sources})
    get_filename_component(name ${source} NAME_WE)
    string(REPLACE fuzz_ "" reader ${name})
    add_executable(${name} ${source} fuzz/target.c)
    target_link_libraries(${name} PRIVATE sim_core)
    if(EXAFAULT_FUZZ)
        target_link_options(${name} PRIVATE -fsanitize=fuzzer)
        add_dependencies(fuzzers ${name})
    else()
        target_sources(${name} PRIVATE fuzz/replay.c)
        add_dependencies(unit_tests ${name})
        add_test(NAME ${name} COMMAND ${name} ${CMAKE_CURRENT_SOURCE_DIR}/fuzz/corpus/${reader})
        set_tests_properties(${name} PROPERTIES LABELS unit)
    endif()
endforeach()

add_executable(test_world engine/test_world.c)
target_link_libraries(test_world PRIVATE test_support sim_simgrid)
add_test(NAME test_world COMMAND test_world)
add_executable(list_routes engine/list_routes.c)
target_link_libraries(list_routes PRIVATE sim_simgrid)
add_executable(load_platform engine/load_platform.c)
target_link_libraries(load_platform PRIVATE PkgConfig::SIMGRID)

add_executable(plain_smpi engine/plain_smpi.c programs/patterns.c)
target_link_libraries(plain_smpi PRIVATE test_support sim_simgrid)

# The tests build these with exafault-cc. Here they meet the compiler's warnings, and so clang-tidy.
file(GLOB_RECURSE program_sources CONFIGURE_DEPENDS programs/*.c ${PROJECT_SOURCE_DIR}/scenarios/*.c)
list(FILTER program_sources EXCLUDE REGEX "/patterns.c$")
add_library(checked_programs OBJECT ${program_sources})
target_include_directories(checked_programs PRIVATE ${PROJECT_SOURCE_DIR}/sim/engines/mpi/include)
target_compile_options(checked_programs PRIVATE -O0)

add_executable(released_client compatibility/client.c)
target_link_libraries(released_client PRIVATE solver_library m)

add_executable(bench_stream bench/stream.c)
target_link_libraries(bench_stream PRIVATE sim_core)
# hypre is optional. Debian builds it with Open MPI.
find_library(HYPRE_LIBRARY HYPRE)
find_path(HYPRE_HEADERS HYPRE.h PATH_SUFFIXES hypre)
pkg_check_modules(OPEN_MPI QUIET IMPORTED_TARGET ompi-c)
if(HYPRE_LIBRARY AND HYPRE_HEADERS AND OPEN_MPI_FOUND)
    add_executable(bench_hypre bench/hypre.c)
    target_include_directories(bench_hypre SYSTEM PRIVATE ${HYPRE_HEADERS})
    target_link_libraries(bench_hypre PRIVATE ${HYPRE_LIBRARY} PkgConfig::OPEN_MPI m)
endif()

# Debian's own Python, which has its pytest.
find_program(PYTHON python3 HINTS /usr/bin REQUIRED)
file(GLOB integration_sources CONFIGURE_DEPENDS integration/test_*.py)
foreach(source ${integration_sources})
    get_filename_component(name ${source} NAME_WE)
    add_test(NAME ${name} COMMAND ${PYTHON} -B -m pytest -q -rs -p no:cacheprovider --durations=4 ${source})
    set_tests_properties(${name} PROPERTIES TIMEOUT 900 ENVIRONMENT EXAFAULT=$<TARGET_FILE:exafault>)
endforeach()
# The long ones start first, so that no core is idle at the end.
set_tests_properties(test_schedules test_campaign test_manual test_cost test_folded test_hazards
    test_open_mpi test_stokes test_stored_results
    PROPERTIES COST 100)
