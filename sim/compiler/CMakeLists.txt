# What exafault-cc gives a program. Like the commands, it lies in the build tree as it is installed.
set(folder ${PROJECT_BINARY_DIR}/lib/exafault)
set(headers ${PROJECT_SOURCE_DIR}/sim/engines/mpi/include)
foreach(name exafault-cc exafault-c++)
    configure_file(exafault-cc ${PROJECT_BINARY_DIR}/bin/${name} COPYONLY)
    install(PROGRAMS exafault-cc DESTINATION bin RENAME ${name})
endforeach()
foreach(name mpi.h mpi-ext.h)
    configure_file(${headers}/${name} ${folder}/include/${name} COPYONLY)
endforeach()

# mpi.h is the one list of the calls. Linker scripts give them their other names.
file(READ ${headers}/mpi.h header)
string(REGEX MATCHALL "EXAFAULT_CALL\\([ \n]*[a-z]+,[ \n]*MPIX?_[A-Za-z_]+" calls "${header}")
list(TRANSFORM calls REPLACE "^.*[ \n]" "")
foreach(call ${calls})
    string(APPEND aliases "${call} = P${call};\n")
    string(APPEND refusals "${call} = exafault_refuse_call;\nP${call} = exafault_refuse_call;\n")
endforeach()
file(CONFIGURE OUTPUT aliases.ld CONTENT "${aliases}")
file(CONFIGURE OUTPUT refusals.ld CONTENT "${refusals}")

# It shows the program nothing else, lest one of our names take the place of a library's.
target_link_options(exafault-ranks PRIVATE ${CMAKE_CURRENT_BINARY_DIR}/aliases.ld
    "LINKER:--export-dynamic-symbol=MPI*,--export-dynamic-symbol=PMPI*"
    "LINKER:--export-dynamic-symbol=exafault_compute,--export-dynamic-symbol=__sanitizer_cov_trace_pc"
    "LINKER:--export-dynamic-symbol=runtime_stop")
set_property(TARGET exafault-ranks PROPERTY LINK_DEPENDS ${CMAKE_CURRENT_BINARY_DIR}/aliases.ld)

add_library(exafault-mpi SHARED outside.c)
target_link_options(exafault-mpi PRIVATE ${CMAKE_CURRENT_BINARY_DIR}/refusals.ld)
set_target_properties(exafault-mpi PROPERTIES LIBRARY_OUTPUT_DIRECTORY ${folder}
    LINK_DEPENDS ${CMAKE_CURRENT_BINARY_DIR}/refusals.ld)

execute_process(COMMAND ${CMAKE_C_COMPILER} "-###" -x c /dev/null ERROR_VARIABLE link_line)
if(NOT link_line MATCHES "-dynamic-linker\"? \"?([^ \"]+)")
    message(FATAL_ERROR "${CMAKE_C_COMPILER} does not say which dynamic linker its programs use.")
endif()
add_library(interpreter OBJECT interpreter.c)
target_compile_definitions(interpreter PRIVATE EXAFAULT_INTERPRETER="${CMAKE_MATCH_1}")
add_custom_command(OUTPUT ${folder}/interpreter.o DEPENDS interpreter $<TARGET_OBJECTS:interpreter>
    COMMAND ${CMAKE_COMMAND} -E copy $<TARGET_OBJECTS:interpreter> ${folder}/interpreter.o)
add_custom_target(interpreter_copy ALL DEPENDS ${folder}/interpreter.o)

# The solver's library on this MPI, which exafault-cc takes for -lexafault.
file(GLOB api_sources CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/solver/api/*.c)
add_library(exafault-simulated SHARED ${api_sources} ${PROJECT_SOURCE_DIR}/solver/comm/transport.c)
target_include_directories(exafault-simulated PRIVATE ${headers})
target_compile_definitions(exafault-simulated PRIVATE EXAFAULT_MPI_FAMILY=0)
target_link_libraries(exafault-simulated PRIVATE solver exafault-mpi)
set_target_properties(exafault-simulated PROPERTIES LIBRARY_OUTPUT_DIRECTORY ${folder}
    C_VISIBILITY_PRESET hidden INSTALL_RPATH "$ORIGIN")
file(READ ${PROJECT_SOURCE_DIR}/solver/api/exafault.h header)
string(REPLACE "#define EXAFAULT_MPI_FAMILY 1" "#define EXAFAULT_MPI_FAMILY 0" header "${header}")
file(CONFIGURE OUTPUT ${folder}/include/exafault.h CONTENT "${header}" @ONLY)

install(TARGETS exafault-mpi exafault-simulated DESTINATION lib/exafault)
install(FILES ${folder}/interpreter.o DESTINATION lib/exafault)
install(DIRECTORY ${folder}/include DESTINATION lib/exafault)
