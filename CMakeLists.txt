cmake_minimum_required(VERSION 3.25)
project(exafault VERSION 0.1.0 LANGUAGES C)

# The vector kernels use __builtin_shufflevector, which GCC has from 12 on.
if((CMAKE_C_COMPILER_ID STREQUAL GNU AND CMAKE_C_COMPILER_VERSION VERSION_LESS 12) OR
   (CMAKE_C_COMPILER_ID STREQUAL Clang AND CMAKE_C_COMPILER_VERSION VERSION_LESS 11))
    message(FATAL_ERROR "${CMAKE_C_COMPILER} (${CMAKE_C_COMPILER_ID} ${CMAKE_C_COMPILER_VERSION}) is too old: "
        "exafault needs GCC 12 or clang 11, or later. Name one with -DCMAKE_C_COMPILER in a new build folder.")
endif()

option(EXAFAULT_SANITIZE "Build with AddressSanitizer and UndefinedBehaviorSanitizer" OFF)
option(EXAFAULT_FUZZ "Build the libFuzzer targets; needs clang" OFF)
option(EXAFAULT_WERROR "Treat warnings as errors" OFF)
option(BUILD_TESTING "Build the tests" OFF)
if(NOT CMAKE_BUILD_TYPE)
    set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
endif()

set(CMAKE_C_STANDARD 11)
set(CMAKE_C_STANDARD_REQUIRED ON)
set(CMAKE_C_EXTENSIONS OFF)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
set(CMAKE_RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/bin)

include_directories(${PROJECT_SOURCE_DIR})
add_compile_definitions(_GNU_SOURCE)
# Without contraction into fused multiply-adds, every processor computes the same bits.
add_compile_options(-ffp-contract=off -Wall -Wextra -Wpedantic -Wshadow -Wconversion -Wformat=2
    -Wstrict-prototypes -Wmissing-prototypes -Wcast-qual -Wundef -Wvla -Wwrite-strings)
if(EXAFAULT_WERROR)
    add_compile_options(-Werror)
endif()
if(EXAFAULT_SANITIZE)
    add_compile_options(-fsanitize=address,undefined -fno-sanitize-recover=all -fno-omit-frame-pointer)
    add_link_options(-fsanitize=address,undefined)
    add_compile_definitions(EXAFAULT_SANITIZE)
endif()

if(EXAFAULT_FUZZ)
    add_compile_options(-fsanitize=fuzzer-no-link)
endif()

include(GNUInstallDirs)
find_package(PkgConfig REQUIRED)
include(solver/api/choose-mpi.cmake)

add_subdirectory(solver)
add_subdirectory(sim)
add_subdirectory(sim/compiler)
add_subdirectory(sim/packaging)
if(BUILD_TESTING)
    enable_testing()
    add_subdirectory(tests)
endif()
