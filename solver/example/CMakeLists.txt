# Builds the example against an installed exafault.
cmake_minimum_required(VERSION 3.25)
project(recover LANGUAGES C)

find_package(exafault REQUIRED)
foreach(example recover flow)
    add_executable(${example} ${example}.c)
    target_link_libraries(${example} PRIVATE exafault::solver m)
endforeach()
