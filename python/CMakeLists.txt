# The extension finwake._core. pip builds this folder, and the project's tests include it.
cmake_minimum_required(VERSION 3.22)

if(NOT TARGET finwake::compiled)
    project(finwake_python LANGUAGES CXX)
    set(CMAKE_CXX_VISIBILITY_PRESET hidden)
    set(CMAKE_VISIBILITY_INLINES_HIDDEN ON)
    add_subdirectory(.. library)
    set(library finwake::compiled)
else()
    set(library compiled_structures)
endif()

find_package(Python 3.11 COMPONENTS Interpreter Development.Module)
if(NOT Python_FOUND)
    message(FATAL_ERROR "finwake needs the headers of Python 3.11 or newer. On Debian or Ubuntu: apt-get install python3-dev")
endif()
execute_process(COMMAND ${Python_EXECUTABLE} -m nanobind --cmake_dir OUTPUT_VARIABLE nanobind_DIR
                OUTPUT_STRIP_TRAILING_WHITESPACE COMMAND_ERROR_IS_FATAL ANY)
find_package(nanobind CONFIG REQUIRED)

file(GLOB sources CONFIGURE_DEPENDS src/*.cpp)
nanobind_add_module(_core NOMINSIZE PROTECT_STACK NB_SUPPRESS_WARNINGS ${sources})
target_include_directories(_core PRIVATE src)
target_link_libraries(_core PRIVATE ${library})
target_compile_options(_core PRIVATE $<$<CXX_COMPILER_ID:MSVC>:/Zc:preprocessor>)
# The sources share most of their templates. Only the motions' loops take a share of a step.
set_target_properties(_core PROPERTIES UNITY_BUILD ON UNITY_BUILD_BATCH_SIZE 0)
set_source_files_properties(src/motions.cpp PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)

if(SKBUILD)
    install(TARGETS _core LIBRARY DESTINATION finwake)
else()
    # The build folder holds the whole package, for PYTHONPATH.
    set(package ${CMAKE_CURRENT_BINARY_DIR}/finwake)
    set_target_properties(_core PROPERTIES LIBRARY_OUTPUT_DIRECTORY ${package})
    file(MAKE_DIRECTORY ${package})
    file(GLOB entries CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR}/finwake finwake/*.py* finwake/py.typed finwake/plot)
    foreach(entry IN LISTS entries)
        file(CREATE_LINK ${CMAKE_CURRENT_SOURCE_DIR}/finwake/${entry} ${package}/${entry} SYMBOLIC COPY_ON_ERROR)
    endforeach()
endif()
