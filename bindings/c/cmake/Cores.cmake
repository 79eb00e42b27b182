# Publishes the C# core with NativeAOT, once per CPU level. Sets core_levels, core_files and notices.
find_program(DOTNET dotnet)
if(NOT DOTNET)
  message(FATAL_ERROR "Building wynn needs the .NET 10 SDK, and 'dotnet' is not on the PATH.")
endif()

set(WYNN_CORES "" CACHE STRING "The cores to build, as in 'baseline avx2'; by default all")

file(GLOB_RECURSE core_sources CONFIGURE_DEPENDS
     ${PROJECT_SOURCE_DIR}/src/*.cs ${PROJECT_SOURCE_DIR}/src/*.csproj)

if(WYNN_TARGET)
  set(publish_options --runtime ${WYNN_TARGET})
else()
  set(publish_options --use-current-runtime)
endif()
# The analyzers are left to the linter, so that a newer SDK's cannot fail an installation.
list(APPEND publish_options --artifacts-path ${PROJECT_BINARY_DIR}/managed -p:RunAnalyzers=false)

if(NOT WIN32)
  add_library(runtime_shims OBJECT ${PROJECT_SOURCE_DIR}/bindings/c/src/runtime_shims.c)
  # Under a packager's -flto, Clang would leave an object that dotnet's link cannot read.
  target_compile_options(runtime_shims PRIVATE -fPIC -fno-lto)
  list(APPEND publish_options
       -p:CppCompilerAndLinker=${CMAKE_C_COMPILER} -p:RuntimeShims=$<TARGET_OBJECTS:runtime_shims>)
  list(APPEND core_sources runtime_shims $<TARGET_OBJECTS:runtime_shims>)
elseif(CMAKE_CROSSCOMPILING)
  set(linker ${PROJECT_SOURCE_DIR}/bindings/c/windows/link)
  list(APPEND publish_options -p:CppLinker=${linker}
       -p:DisableUnsupportedError=true -p:IlcUseEnvironmentalTools=true -p:NativeDebugSymbols=false)
  list(APPEND core_sources ${linker} ${PROJECT_SOURCE_DIR}/bindings/c/windows/msvc_runtime.c)
endif()

if(WYNN_SYSROOT)
  target_compile_definitions(runtime_shims PRIVATE OLD_GLIBC)
  list(APPEND publish_options -p:SysRoot=${WYNN_SYSROOT} -p:LinkerFlavor=lld -p:OldGlibc=true)
endif()

# The cores share the compiled C#, so each waits for the one before.
function(add_core level)
  if(WYNN_CORES AND NOT WYNN_CORES MATCHES ${level})
    return()
  endif()
  set(core ${PROJECT_BINARY_DIR}/libwynn-core-${level}${CMAKE_SHARED_LIBRARY_SUFFIX})
  set(work ${PROJECT_BINARY_DIR}/core-${level})
  add_custom_command(
    OUTPUT ${core}
    # dotnet would not link again for a change in the shims alone.
    COMMAND ${CMAKE_COMMAND} -E rm -rf ${work}/bin
    COMMAND ${DOTNET} publish ${PROJECT_SOURCE_DIR}/src/Wynn.Native --configuration Release
            --disable-build-servers --verbosity quiet --output ${work}/publish ${publish_options}
            -p:NativeIntermediateOutputPath=${work}/obj/ -p:NativeOutputPath=${work}/bin/ ${ARGN}
    COMMAND ${CMAKE_COMMAND} -E copy ${work}/publish/Wynn.Native${CMAKE_SHARED_LIBRARY_SUFFIX} ${core}
    DEPENDS ${core_sources} ${PROJECT_SOURCE_DIR}/Directory.Build.props ${version_file} ${core_files}
    COMMENT "Compiling the ${level} core"
    VERBATIM)
  set(core_levels ${core_levels} ${level} PARENT_SCOPE)
  set(core_files ${core_files} ${core} PARENT_SCOPE)
endfunction()

add_core(baseline)
if(CMAKE_SYSTEM_PROCESSOR MATCHES "x86_64|AMD64")
  add_core(avx2 -p:IlcInstructionSet=x86-64-v3)
  add_core(avx512 -p:IlcInstructionSet=x86-64-v4 -p:IlcMaxVectorTBitWidth=512)
endif()
if(NOT core_levels)
  message(FATAL_ERROR "WYNN_CORES is '${WYNN_CORES}', which names no core for this processor.")
endif()

if(WIN32)
  get_filename_component(compilers ${CMAKE_C_COMPILER} DIRECTORY)
  find_file(MINGW_NOTICE NAMES crt/COPYING.MinGW-w64-runtime.txt mingw-w64-common/copyright
            PATHS ${compilers}/../share/licenses ${compilers}/../share/doc NO_DEFAULT_PATH)
endif()
set(notices ${PROJECT_BINARY_DIR}/THIRD-PARTY-NOTICES.txt)
list(GET core_levels -1 last_level)
add_custom_command(
  OUTPUT ${notices}
  COMMAND ${CMAKE_COMMAND} -DOUTPUT=${notices} -DPUBLISHED=${PROJECT_BINARY_DIR}/core-${last_level}/publish
          -DMINGW=${MINGW_NOTICE} -P ${CMAKE_CURRENT_LIST_DIR}/Notices.cmake
  DEPENDS ${core_files} ${CMAKE_CURRENT_LIST_DIR}/Notices.cmake
  VERBATIM)
add_custom_target(cores ALL DEPENDS ${core_files} ${notices})
