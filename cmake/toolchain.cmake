# Finds `cargo`, and the `rustc` that it is to run, and checks that both are new enough.

# The user's path comes first: CMake's own search would prefer a distribution's older cargo.
set(rustup_dirs "")
foreach(home IN ITEMS "$ENV{CARGO_HOME}" "$ENV{HOME}/.cargo" "$ENV{USERPROFILE}/.cargo")
  if(NOT home MATCHES "^(/\\.cargo)?$")
    list(APPEND rustup_dirs "${home}/bin")
  endif()
endforeach()
set(on_this_machine NO_CMAKE_FIND_ROOT_PATH DOC "The cargo command")
find_program(TAUMIN_CARGO cargo PATHS ENV PATH ${rustup_dirs} NO_DEFAULT_PATH ${on_this_machine})
find_program(TAUMIN_CARGO cargo ${on_this_machine})
if(NOT TAUMIN_CARGO)
  message(FATAL_ERROR "taumin needs cargo: install Rust, or set TAUMIN_CARGO to the command")
endif()
set(cargo "${TAUMIN_CARGO}")

set(TAUMIN_RUSTC "$ENV{RUSTC}" CACHE STRING "The compiler that cargo runs, if not the one beside it")
mark_as_advanced(TAUMIN_RUSTC)
set(rustc "${TAUMIN_RUSTC}")
if(NOT rustc)
  get_filename_component(cargo_dir "${cargo}" DIRECTORY)
  find_program(taumin_found_rustc rustc PATHS ${cargo_dir} ENV PATH NO_DEFAULT_PATH
               NO_CMAKE_FIND_ROOT_PATH)
  set(rustc "${taumin_found_rustc}")
  # It must follow cargo when that is changed.
  unset(taumin_found_rustc CACHE)
endif()
if(NOT rustc)
  message(FATAL_ERROR "taumin needs rustc: install Rust, or set TAUMIN_RUSTC to the command")
endif()

file(STRINGS Cargo.toml least_version REGEX "^rust-version = " LIMIT_COUNT 1)
string(REGEX MATCH "[0-9.]+" least_version "${least_version}")
foreach(tool IN ITEMS "${cargo}" "${rustc}")
  # rustup picks a toolchain by the directory, so this is the one that the build runs in.
  execute_process(COMMAND "${tool}" --version WORKING_DIRECTORY "${PROJECT_SOURCE_DIR}"
                  OUTPUT_VARIABLE answer ERROR_VARIABLE complaint RESULT_VARIABLE status)
  if(NOT answer MATCHES "[0-9]+\\.[0-9]+\\.[0-9]+")
    set(fault "does not run (${status}). ${complaint}")
  elseif(CMAKE_MATCH_0 VERSION_LESS least_version)
    set(fault "is too old: it has version ${CMAKE_MATCH_0}.")
  else()
    continue()
  endif()
  # The next attempt searches again.
  unset(TAUMIN_CARGO CACHE)
  unset(TAUMIN_RUSTC CACHE)
  message(FATAL_ERROR "taumin needs Rust ${least_version} or later, but ${tool} ${fault}\n"
          "Update it, put a newer one first on the path, or set TAUMIN_CARGO and TAUMIN_RUSTC.")
endforeach()
