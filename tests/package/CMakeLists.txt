# A user's project. WAY says how it gets finwake, and FINWAKE_SOURCE from where. LIBRARY is the target that it links to,
# and OPTIONS are flags for its own program alone.
cmake_minimum_required(VERSION 3.22)
project(consumer LANGUAGES CXX)
enable_testing()

if(WAY STREQUAL "find_package")
    find_package(finwake ${VERSION} REQUIRED COMPONENTS ${COMPONENTS})
elseif(WAY STREQUAL "fetch_content")
    include(FetchContent)
    FetchContent_Declare(finwake GIT_REPOSITORY file://${FINWAKE_SOURCE} GIT_TAG ${COMMIT})
    FetchContent_MakeAvailable(finwake)
else()
    add_subdirectory(${FINWAKE_SOURCE} finwake)
endif()

add_executable(fin fin.cpp)
target_link_libraries(fin PRIVATE finwake::${LIBRARY})
target_compile_options(fin PRIVATE ${OPTIONS})

add_executable(wing EXCLUDE_FROM_ALL wing.cpp)
target_link_libraries(wing PRIVATE finwake::finwake)

add_executable(vectors EXCLUDE_FROM_ALL vectors.cpp)
target_link_libraries(vectors PRIVATE finwake::${LIBRARY})

if(TARGET finwake::mpi)
    add_executable(ranks ranks.cpp)
    target_link_libraries(ranks PRIVATE finwake::mpi finwake::${LIBRARY})
    target_compile_options(ranks PRIVATE ${OPTIONS})
endif()
