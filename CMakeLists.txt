cmake_minimum_required(VERSION 3.22)

file(STRINGS include/finwake/version.hpp version REGEX "^#define FINWAKE_VERSION_")
list(TRANSFORM version REPLACE "^#define [A-Z_]+ ([0-9]+).*" "\\1")
list(JOIN version . version)
project(finwake VERSION ${version} LANGUAGES CXX
        DESCRIPTION "Unsteady three-dimensional panel method for swimming and flying")

option(FINWAKE_OPENMP "Use OpenMP threads, if the compiler has them" ON)
option(FINWAKE_MPI "Define finwake::mpi, for sweeps on MPI ranks" OFF)
option(FINWAKE_INSTALL "Generate the install rules" ${PROJECT_IS_TOP_LEVEL})

add_library(finwake INTERFACE)
add_library(finwake::finwake ALIAS finwake)
target_compile_features(finwake INTERFACE cxx_std_20)
target_include_directories(finwake INTERFACE $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/include>)
# The sources are UTF-8, and have more sections than Windows's small object format takes.
target_compile_options(finwake INTERFACE "$<$<COMPILE_LANG_AND_ID:CXX,MSVC>:/utf-8;/bigobj>"
                       "$<$<AND:$<PLATFORM_ID:Windows>,$<COMPILE_LANG_AND_ID:CXX,GNU>>:-Wa,-mbig-obj>")

include(cmake/finwakeDependencies.cmake)
finwake_find_dependencies(${FINWAKE_MPI} problem)
if(problem)
    message(FATAL_ERROR "${problem}")
endif()
# The installed package looks for these again, on the machine where it is used.
target_link_libraries(finwake INTERFACE "$<BUILD_INTERFACE:${finwake_DEPENDENCIES}>")
include(cmake/finwakeCompiled.cmake)
finwake_define_compiled_target(${PROJECT_SOURCE_DIR}/include)
if(FINWAKE_MPI)
    finwake_define_mpi_target()
endif()

if(FINWAKE_INSTALL)
    include(cmake/Install.cmake)
endif()

# Nothing below reaches a project that includes this one.
if(PROJECT_IS_TOP_LEVEL)
    include(cmake/Programs.cmake)
    if(FINWAKE_BUILD_TESTS)
        include(cmake/Tests.cmake)
    endif()
endif()
