# The target taumin_libraries, which adds the static library to `library_dir`.
#
# A Rust static library brings the standard library's symbols, and link-time optimisation makes
# them clash with those of a second one. So it is linked into one object, in which all symbols but
# the header's are local. Its section groups go, or the linker would trade them for the other's.
# Unneeded symbols go too: the partial link turns unused weak references into ones that must resolve.

set(static "${library_dir}/${static_file}")
if(is_elf AND CMAKE_LINKER AND CMAKE_OBJCOPY)
  set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS include/taumin.h)
  file(STRINGS include/taumin.h roots REGEX "^[a-z].*[ *]taumin_[a-z_]+\\(")
  list(TRANSFORM roots REPLACE ".*(taumin_[a-z_]+)\\(.*" "--undefined=\\1")
  set(object "${PROJECT_BINARY_DIR}/taumin.o")
  set(steps
      COMMAND "${CMAKE_LINKER}" -r --gc-sections ${roots} "${cargo_static}" -o "${object}"
      COMMAND "${CMAKE_OBJCOPY}" --wildcard --keep-global-symbol=taumin_* --remove-section=.group
              --remove-section=.llvmbc --remove-section=.llvmcmd --strip-unneeded "${object}"
      COMMAND "${CMAKE_COMMAND}" -E rm -f "${static}"
      COMMAND "${CMAKE_AR}" rcs "${static}" "${object}")
else()
  set(steps COMMAND "${CMAKE_COMMAND}" -E copy "${cargo_static}" "${static}")
endif()
add_custom_command(OUTPUT "${static}" ${steps} DEPENDS "${cargo_static}" VERBATIM)

add_custom_target(taumin_libraries ALL DEPENDS "${static}")
add_dependencies(taumin_libraries taumin_cargo)
