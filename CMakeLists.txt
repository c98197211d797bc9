# Builds taumin with cargo, for C and C++ programs: link taumin::taumin or taumin::static.
cmake_minimum_required(VERSION 3.18...3.31)

set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS Cargo.toml)
file(STRINGS Cargo.toml version_line REGEX "^version = " LIMIT_COUNT 1)
string(REGEX MATCH "[0-9]+\\.[0-9]+\\.[0-9]+" version "${version_line}")
project(taumin VERSION ${version} LANGUAGES C
        DESCRIPTION "Minimises and compares labelled transition systems")

string(COMPARE EQUAL "${CMAKE_SOURCE_DIR}" "${PROJECT_SOURCE_DIR}" is_top_level)
option(TAUMIN_INSTALL "Add taumin's install rules" ${is_top_level})

include(cmake/platform.cmake)
include(cmake/toolchain.cmake)
include(cmake/cargo.cmake)
include(cmake/static.cmake)

# The build tree and the installed package define their targets with the same file.
configure_file(cmake/taumin-targets.cmake.in taumin-targets.cmake @ONLY)
include("${PROJECT_BINARY_DIR}/taumin-targets.cmake")
_taumin_add_targets("${PROJECT_SOURCE_DIR}/include" "${library_dir}" "${library_dir}" GLOBAL)
add_dependencies(taumin::taumin taumin_libraries)
add_dependencies(taumin::static taumin_libraries)

if(TAUMIN_INSTALL)
  include(cmake/install.cmake)
endif()
