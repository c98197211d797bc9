# What the libraries are called on this platform.
#
#   cargo_shared, shared_file  the shared library, as cargo names it and as it is installed
#   shared_links               the symbolic links to it
#   soname, soname_flags       the name that programs record, and how rustc sets it
#   import_file                the DLL's import library
#   static_file                the static library
#   is_elf                     whether this is Linux or a system like it

set(shared_links "")
set(soname "")
set(soname_flags "")
set(import_file "")
set(static_file libtaumin.a)
set(is_elf FALSE)

if(WIN32)
  set(cargo_shared taumin.dll)
  set(shared_file taumin.dll)
  if(MINGW)
    set(import_file libtaumin.dll.a)
  else()
    set(import_file taumin.dll.lib)
    set(static_file taumin.lib)
  endif()
elseif(APPLE)
  set(cargo_shared libtaumin.dylib)
  set(shared_file libtaumin.${PROJECT_VERSION}.dylib)
  set(shared_links libtaumin.${PROJECT_VERSION_MAJOR}.dylib libtaumin.dylib)
  set(soname @rpath/libtaumin.${PROJECT_VERSION_MAJOR}.dylib)
  set(soname_flags -Clink-arg=-Wl,-install_name,${soname},-current_version,${PROJECT_VERSION})
else()
  set(is_elf TRUE)
  set(cargo_shared libtaumin.so)
  set(shared_file libtaumin.so.${PROJECT_VERSION})
  set(soname libtaumin.so.${PROJECT_VERSION_MAJOR})
  set(shared_links ${soname} libtaumin.so)
  set(soname_flags -Clink-arg=-Wl,-soname,${soname})
endif()
