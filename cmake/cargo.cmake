# The target taumin_cargo, which leaves the shared library in `library_dir` and the static one at
# `cargo_static`. It also finds `system_libraries`, which a program needs beside the static one.

set(TAUMIN_CARGO_FLAGS "" CACHE STRING "More arguments for cargo, as a list: --offline, say")
set(TAUMIN_RUST_TARGET "$ENV{CARGO_BUILD_TARGET}" CACHE STRING
    "The Rust target that matches the C compiler, if that is not Rust's default")
set(TAUMIN_CARGO_TARGET_DIR "$ENV{CARGO_TARGET_DIR}" CACHE PATH
    "Where cargo builds, if not in the build tree")

set(target_dir "${PROJECT_BINARY_DIR}/cargo")
if(TAUMIN_CARGO_TARGET_DIR)
  get_filename_component(target_dir "${TAUMIN_CARGO_TARGET_DIR}" ABSOLUTE)
endif()
set(cargo_output "${target_dir}/release")
set(target_flag "")
if(TAUMIN_RUST_TARGET)
  set(cargo_output "${target_dir}/${TAUMIN_RUST_TARGET}/release")
  set(target_flag --target=${TAUMIN_RUST_TARGET})
elseif(CMAKE_CROSSCOMPILING)
  message(FATAL_ERROR "To cross-compile taumin, set TAUMIN_RUST_TARGET to the Rust target")
endif()

# rustc tells what its standard library links to when it builds an empty static library.
file(WRITE "${PROJECT_BINARY_DIR}/empty.rs" "")
execute_process(
  COMMAND "${rustc}" ${target_flag} --color=never --crate-type=staticlib --print=native-static-libs
          "${PROJECT_BINARY_DIR}/empty.rs" -o "${PROJECT_BINARY_DIR}/empty.a"
  WORKING_DIRECTORY "${PROJECT_SOURCE_DIR}" ERROR_VARIABLE rustc_notes)
file(REMOVE "${PROJECT_BINARY_DIR}/empty.rs" "${PROJECT_BINARY_DIR}/empty.a")
if(NOT rustc_notes MATCHES "native-static-libs: ([^\r\n]*)")
  message(FATAL_ERROR "${rustc} cannot build a static library:\n${rustc_notes}")
endif()
string(REPLACE " " ";" system_libraries "${CMAKE_MATCH_1}")
# The C compiler picks the run-time libraries itself, in the static or the shared form.
list(FILTER system_libraries EXCLUDE REGEX "^(-lc|-lgcc_s|-lSystem|/defaultlib:.*)$")

set(library_dir "${PROJECT_BINARY_DIR}/lib")
set(cargo_static "${PROJECT_BINARY_DIR}/from-cargo/${static_file}")
file(MAKE_DIRECTORY "${library_dir}" "${PROJECT_BINARY_DIR}/from-cargo")

# Files are copied only when they change, so that programs are not linked again for nothing.
set(copy COMMAND "${CMAKE_COMMAND}" -E copy_if_different)
set(steps ${copy} "${cargo_output}/${cargo_shared}" "${library_dir}/${shared_file}"
          ${copy} "${cargo_output}/${static_file}" "${cargo_static}")
set(products "${library_dir}/${shared_file}" "${cargo_static}")
if(import_file)
  list(APPEND steps ${copy} "${cargo_output}/${import_file}" "${library_dir}")
  list(APPEND products "${library_dir}/${import_file}")
endif()
foreach(link IN LISTS shared_links)
  list(APPEND steps
       COMMAND "${CMAKE_COMMAND}" -E create_symlink ${shared_file} "${library_dir}/${link}")
endforeach()

# Cargo knows best what is out of date, so it always runs. It always optimises, too: nobody wants
# a slow reduction in the debug build of their own tool.
add_custom_target(taumin_cargo
  COMMAND "${CMAKE_COMMAND}" -E env "RUSTC=${rustc}"
          "${cargo}" rustc --lib --release --locked --no-default-features --features=capi
          --crate-type=cdylib,staticlib "--target-dir=${target_dir}" ${target_flag}
          ${TAUMIN_CARGO_FLAGS} -- ${soname_flags}
  ${steps}
  BYPRODUCTS ${products}
  WORKING_DIRECTORY "${PROJECT_SOURCE_DIR}"
  COMMENT "Building taumin with cargo"
  USES_TERMINAL VERBATIM)
