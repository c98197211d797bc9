# A host project, which gets taumin in the way that WAY names and links each library.
cmake_minimum_required(VERSION 3.18)
project(consumer LANGUAGES C CXX)

if(WAY STREQUAL "find_package")
  find_package(taumin 0.1 REQUIRED)
  # Another dependency of the host may ask for it too.
  find_package(taumin REQUIRED)
elseif(WAY STREQUAL "add_subdirectory")
  add_subdirectory("${REPOSITORY}" taumin EXCLUDE_FROM_ALL)
elseif(WAY STREQUAL "FetchContent")
  include(FetchContent)
  FetchContent_Declare(taumin GIT_REPOSITORY "file://${REPOSITORY}" GIT_TAG main)
  FetchContent_MakeAvailable(taumin)
endif()

set(CMAKE_CXX_STANDARD 17)
add_compile_options(-Wall -Wextra -Werror)

add_executable(with_shared "${REPOSITORY}/examples/toolset.cpp")
target_link_libraries(with_shared PRIVATE taumin::taumin)

add_executable(with_static "${REPOSITORY}/capi-tests/${STATIC_PROGRAM}")
target_link_libraries(with_static PRIVATE taumin::static)
