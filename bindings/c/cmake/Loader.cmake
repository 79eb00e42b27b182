# add_loader(<target> <system>) makes libwynn with the file of one system: linux, macos or windows.
find_package(Threads REQUIRED)
list(JOIN core_levels " " built_cores)
file(CONFIGURE OUTPUT ${PROJECT_BINARY_DIR}/generated/cores.h CONTENT [[
#define BUILT_CORES "@built_cores@"
#define LIBRARY_SUFFIX "@CMAKE_SHARED_LIBRARY_SUFFIX@"
]])

function(add_loader target system)
  set(folder ${PROJECT_SOURCE_DIR}/bindings/c/src)
  add_library(${target} SHARED ${folder}/cpu.c ${folder}/loader.c ${folder}/wynn.c ${folder}/${system}.c)
  add_dependencies(${target} cores)
  target_include_directories(${target} PUBLIC
    $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/bindings/c/include>
    $<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}>)

  if(APPLE)
    target_link_options(${target} PRIVATE LINKER:-exported_symbol,_wynn_*)
  else()
    target_link_options(${target} PRIVATE LINKER:--version-script=${folder}/exports.map)
  endif()

  if(WIN32)
    target_link_options(${target} PRIVATE -static)
  else()
    target_sources(${target} PRIVATE ${folder}/posix.c)
    target_link_libraries(${target} PRIVATE Threads::Threads ${CMAKE_DL_LIBS})
  endif()

  # A core keeps the address of the loader's counter. On Windows the loader pins itself, and macOS never unloads a
  # library that has thread-local variables.
  if(NOT WIN32 AND NOT APPLE)
    target_link_options(${target} PRIVATE LINKER:-z,nodelete)
  endif()

  # Debian's MinGW would take msvcrt.dll.
  if(WIN32 AND CMAKE_CROSSCOMPILING)
    target_compile_definitions(${target} PRIVATE _UCRT)
    target_link_options(${target} PRIVATE -specs=${PROJECT_SOURCE_DIR}/bindings/c/windows/ucrt.specs)
  endif()
endfunction()
