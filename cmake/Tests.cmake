# Everything that CTest runs. Sources are found by folder, so a new test needs no change here.
set(FINWAKE_TEST_FILES "*" CACHE STRING "Build only the doctest files whose names match one of these patterns")
set(FINWAKE_TEST_BATCHES 3 CACHE STRING "How many translation units the files of a doctest suite are merged into")
option(FINWAKE_FUZZ "Build the libFuzzer targets (Clang)" OFF)

enable_testing()
require_package(doctest doctest-dev)

# Two threads, so that threaded code is tested; sleeping when idle, since tests run side by side.
set(test_environment OMP_NUM_THREADS=2 OMP_WAIT_POLICY=passive
                     LSAN_OPTIONS=suppressions=${PROJECT_SOURCE_DIR}/cmake/leaks.supp)

# Adds the test <label>.<name>, which runs the further arguments in an empty folder of its own.
function(add_scratch_test label name)
    add_test(NAME ${label}.${name}
             COMMAND ${CMAKE_COMMAND} "-DCOMMAND=${ARGN}" -DSCRATCH=${PROJECT_BINARY_DIR}/scratch/${label}.${name}
                     -P ${PROJECT_SOURCE_DIR}/cmake/RunInScratch.cmake)
    set_tests_properties(${label}.${name} PROPERTIES LABELS ${label} ENVIRONMENT "${test_environment}" TIMEOUT 900)
endfunction()

add_library(doctest_main OBJECT tests/main.cpp)
target_link_libraries(doctest_main PUBLIC doctest::doctest)
target_compile_options(doctest_main PRIVATE -O0)
target_compile_definitions(doctest_main INTERFACE DOCTEST_CONFIG_SUPER_FAST_ASSERTS)

# One program for tests/<suite>/, and one CTest entry a file. Files are merged, so that they share instantiations.
function(add_doctest_suite suite)
    list(TRANSFORM FINWAKE_TEST_FILES REPLACE "^.+$" "tests/${suite}/\\0.cpp" OUTPUT_VARIABLE patterns)
    file(GLOB sources CONFIGURE_DEPENDS ${patterns})
    if(NOT sources)
        return()
    endif()
    list(LENGTH sources count)
    math(EXPR batch_size "(${count} + ${FINWAKE_TEST_BATCHES} - 1) / ${FINWAKE_TEST_BATCHES}")
    add_executable(${suite}_tests ${sources})
    set_target_properties(${suite}_tests PROPERTIES UNITY_BUILD ON UNITY_BUILD_BATCH_SIZE ${batch_size})
    target_link_libraries(${suite}_tests PRIVATE finwake::compiled test_support doctest_main)
    foreach(source IN LISTS sources)
        cmake_path(GET source STEM name)
        add_scratch_test(${suite} ${name} $<TARGET_FILE:${suite}_tests> --source-file=*/${suite}/${name}.cpp)
        set_tests_properties(${suite}.${name} PROPERTIES SKIP_REGULAR_EXPRESSION "test cases: +0 \\|")
    endforeach()
endfunction()

add_doctest_suite(unit)
add_doctest_suite(validation)

# Adds the test <folder>.<name>, or mpi.<name> on two ranks, which runs `program` with the words of `line`.
function(add_program_test folder program name line)
    separate_arguments(arguments UNIX_COMMAND "${line}")
    string(CONFIGURE "${arguments}" arguments @ONLY)
    get_target_property(libraries ${program} LINK_LIBRARIES)
    set(launcher "")
    if(finwake::mpi IN_LIST libraries)
        set(folder mpi)
        set(launcher ${MPIEXEC_EXECUTABLE} ${MPIEXEC_NUMPROC_FLAG} 2)
    endif()
    add_scratch_test(${folder} ${name} ${launcher} $<TARGET_FILE:${program}> ${arguments})
    if(ARGC GREATER 4)
        set_property(TEST ${folder}.${name} APPEND PROPERTY ENVIRONMENT "EXPECTED_FAILURE=${ARGV4}")
        set_property(TEST ${folder}.${name} PROPERTY TIMEOUT 120)
        # The launcher adds lines of its own.
        if(NOT launcher)
            set_property(TEST ${folder}.${name} APPEND PROPERTY ENVIRONMENT EXPECT_ONE_LINE=1)
        endif()
    endif()
endfunction()

# Runs each program with the arguments of each line "// ci: <arguments>", or of `otherwise` if it has no such line.
# "none" leaves the program out. @PROJECT_SOURCE_DIR@ stands for the checkout. With the arguments of a line
# "// ci fails: <arguments> => <pattern>" it must fail, and its message must match.
function(add_program_tests folder otherwise)
    foreach(program IN LISTS ${folder}_programs)
        get_target_property(source ${program} SOURCES)
        set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${source})
        file(STRINGS ${source} lines REGEX "^// ci:")
        if(NOT lines)
            set(lines "// ci: ${otherwise}")
        endif()
        file(STRINGS ${source} failures REGEX "^// ci fails:")
        set(name ${program})
        set(count 1)
        foreach(line IN LISTS lines failures)
            if(line MATCHES "^// ci fails: (.*) => (.*)")
                add_program_test(${folder} ${program} ${name} "${CMAKE_MATCH_1}" "${CMAKE_MATCH_2}")
            elseif(line MATCHES "^// ci fails:")
                message(FATAL_ERROR "${source}: this line lacks \" => <pattern>\": ${line}")
            elseif(NOT line MATCHES "^// ci: *none$")
                string(REGEX REPLACE "^// ci: *" "" line "${line}")
                add_program_test(${folder} ${program} ${name} "${line}")
            endif()
            math(EXPR count "${count} + 1")
            set(name ${program}.${count})
        endforeach()
    endforeach()
endfunction()

if(FINWAKE_MPI)
    add_programs(tests/mpi mpi_ doctest::doctest test_support)
    add_program_tests(tests/mpi "")
    get_property(programs GLOBAL PROPERTY FINWAKE_MPI_PROGRAMS)
    add_custom_target(mpi_programs DEPENDS ${programs})
endif()
add_program_tests(examples "")
add_program_tests(tools "")
add_program_tests(bench none)

# Scripts check the examples' files with matplotlib and VTK. Each is given the folder of the built programs.
if(FINWAKE_BUILD_EXAMPLES)
    set(FINWAKE_PYTHON /usr/bin/python3 CACHE FILEPATH "A Python with matplotlib and VTK")
    execute_process(COMMAND ${FINWAKE_PYTHON} -c "import matplotlib, vtkmodules" RESULT_VARIABLE python_is_missing
                    OUTPUT_QUIET ERROR_QUIET)
    file(GLOB scripts CONFIGURE_DEPENDS tests/scripts/*.py)
    foreach(script IN LISTS scripts)
        cmake_path(GET script STEM name)
        if(python_is_missing)
            add_scratch_test(scripts ${name} ${CMAKE_COMMAND} -E echo "needs python3-matplotlib and python3-vtk9")
            set_tests_properties(scripts.${name} PROPERTIES SKIP_REGULAR_EXPRESSION needs)
        else()
            add_scratch_test(scripts ${name} ${FINWAKE_PYTHON} -B ${script} ${CMAKE_RUNTIME_OUTPUT_DIRECTORY})
        endif()
    endforeach()
endif()

# Each fuzz target replays the inputs kept for it, in tests/fuzz/<any folder>/<its name>/.
if(FINWAKE_FUZZ)
    add_library(fuzzer INTERFACE)
    target_compile_options(fuzzer INTERFACE -fsanitize=fuzzer)
    target_link_options(fuzzer INTERFACE -fsanitize=fuzzer)
    add_programs(tests/fuzz fuzz_ fuzzer test_support)
    add_custom_target(fuzz_programs DEPENDS ${tests/fuzz_programs})
    foreach(program IN LISTS tests/fuzz_programs)
        string(REGEX REPLACE "^fuzz_" "" name ${program})
        file(GLOB inputs CONFIGURE_DEPENDS tests/fuzz/*/${name})
        add_scratch_test(fuzz ${name} $<TARGET_FILE:${program}> -runs=0 ${inputs})
    endforeach()
endif()

include(cmake/Released.cmake)
