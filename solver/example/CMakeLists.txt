# Builds the example against an installed exafault.
cmake_minimum_required(VERSION 3.25)
project(recover LANGUAGES C)

find_package(exafault REQUIRED)
add_executable(recover recover.c)
target_link_libraries(recover PRIVATE exafault::solver m)
