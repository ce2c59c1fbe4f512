# A user's project. WAY says how it gets finwake, and FINWAKE_SOURCE from where.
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
target_link_libraries(fin PRIVATE finwake::finwake)

if(TARGET finwake::mpi)
    add_executable(ranks ranks.cpp)
    target_link_libraries(ranks PRIVATE finwake::mpi)
endif()
