# The install rules. Installed files find each other by relative paths, so the prefix can be moved.
include(CMakePackageConfigHelpers)
include(GNUInstallDirs)

install(FILES include/taumin.h include/taumin.hpp TYPE INCLUDE)

set(library_files ${static_file} ${import_file} ${shared_links})
list(TRANSFORM library_files PREPEND "${library_dir}/")
install(FILES ${library_files} TYPE LIB)
if(WIN32)
  install(PROGRAMS "${library_dir}/${shared_file}" TYPE BIN)
else()
  install(PROGRAMS "${library_dir}/${shared_file}" TYPE LIB)
endif()

set(package_dir "${CMAKE_INSTALL_LIBDIR}/cmake/taumin")
configure_package_config_file(cmake/taumin-config.cmake.in taumin-config.cmake
  INSTALL_DESTINATION "${package_dir}" NO_SET_AND_CHECK_MACRO
  PATH_VARS CMAKE_INSTALL_INCLUDEDIR CMAKE_INSTALL_LIBDIR CMAKE_INSTALL_BINDIR)
write_basic_package_version_file(taumin-config-version.cmake COMPATIBILITY SameMajorVersion)
install(FILES "${PROJECT_BINARY_DIR}/taumin-config.cmake"
              "${PROJECT_BINARY_DIR}/taumin-config-version.cmake"
              "${PROJECT_BINARY_DIR}/taumin-targets.cmake"
        DESTINATION "${package_dir}")

file(RELATIVE_PATH pkgconfig_to_include
     "${CMAKE_INSTALL_FULL_LIBDIR}/pkgconfig" "${CMAKE_INSTALL_FULL_INCLUDEDIR}")
list(JOIN system_libraries " " private_libraries)
configure_file(cmake/taumin.pc.in taumin.pc @ONLY)
install(FILES "${PROJECT_BINARY_DIR}/taumin.pc" DESTINATION "${CMAKE_INSTALL_LIBDIR}/pkgconfig")
