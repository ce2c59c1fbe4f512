# The headers, a CMake package, a pkg-config file, and an archive of the three. All can be moved after installing.
include(GNUInstallDirs)
include(CMakePackageConfigHelpers)

set(package_folder ${CMAKE_INSTALL_DATADIR}/cmake/finwake)

install(DIRECTORY include/finwake DESTINATION ${CMAKE_INSTALL_INCLUDEDIR})
install(TARGETS finwake EXPORT finwakeTargets INCLUDES DESTINATION ${CMAKE_INSTALL_INCLUDEDIR})
install(EXPORT finwakeTargets NAMESPACE finwake:: DESTINATION ${package_folder})
write_basic_package_version_file(finwakeConfigVersion.cmake COMPATIBILITY SameMajorVersion ARCH_INDEPENDENT)
install(FILES cmake/finwakeConfig.cmake cmake/finwakeCompiled.cmake cmake/finwakeDependencies.cmake
              ${PROJECT_BINARY_DIR}/finwakeConfigVersion.cmake DESTINATION ${package_folder})

file(RELATIVE_PATH pkgconfig_to_prefix ${CMAKE_INSTALL_FULL_DATADIR}/pkgconfig ${CMAKE_INSTALL_PREFIX})
string(REGEX REPLACE "/$" "" pkgconfig_to_prefix ${pkgconfig_to_prefix})
file(RELATIVE_PATH prefix_to_headers ${CMAKE_INSTALL_PREFIX} ${CMAKE_INSTALL_FULL_INCLUDEDIR})
configure_file(cmake/finwake.pc.in finwake.pc @ONLY)
install(FILES ${PROJECT_BINARY_DIR}/finwake.pc DESTINATION ${CMAKE_INSTALL_DATADIR}/pkgconfig)

if(PROJECT_IS_TOP_LEVEL)
    set(CPACK_GENERATOR TGZ)
    set(CPACK_PACKAGE_FILE_NAME finwake-${PROJECT_VERSION})
    set(CPACK_SOURCE_GENERATOR TGZ)
    set(CPACK_SOURCE_IGNORE_FILES "/\\\\.git/" "/\\\\.venv/" "${PROJECT_SOURCE_DIR}/build" "${PROJECT_SOURCE_DIR}/out/")
    include(CPack)
endif()
