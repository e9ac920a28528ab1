pkg_check_modules(CMOCKA REQUIRED IMPORTED_TARGET cmocka)
find_package(Threads REQUIRED)

add_library(test_support STATIC unit/support.c unit/threads.c)
target_link_libraries(test_support PUBLIC sim_core PkgConfig::CMOCKA Threads::Threads)

# Unit tests need no MPI, and ./dev runs them under the sanitizers.
add_custom_target(unit_tests)
file(GLOB unit_sources CONFIGURE_DEPENDS unit/test_*.c)
foreach(source ${unit_sources})
    get_filename_component(name ${source} NAME_WE)
    add_executable(${name} ${source})
    target_link_libraries(${name} PRIVATE test_support)
    add_dependencies(unit_tests ${name})
    add_test(NAME ${name} COMMAND ${name})
    set_tests_properties(${name} PROPERTIES LABELS unit TIMEOUT 300)
endforeach()

add_executable(test_world engine/test_world.c)
target_link_libraries(test_world PRIVATE test_support sim_engines)
add_test(NAME test_world COMMAND test_world)

# Debian's own Python, which has its pytest.
find_program(PYTHON python3 HINTS /usr/bin REQUIRED)
file(GLOB integration_sources CONFIGURE_DEPENDS integration/test_*.py)
foreach(source ${integration_sources})
    get_filename_component(name ${source} NAME_WE)
    add_test(NAME ${name} COMMAND ${PYTHON} -B -m pytest -q -rs -p no:cacheprovider -n 2 ${source})
    set_tests_properties(${name} PROPERTIES TIMEOUT 900 ENVIRONMENT EXAFAULT=$<TARGET_FILE:exafault>)
endforeach()
