# Publishes the C# core with NativeAOT, once per CPU level. Sets WYNN_CORES to the files.
find_program(DOTNET dotnet)
if(NOT DOTNET)
  message(FATAL_ERROR "Building wynn needs the .NET 10 SDK, and 'dotnet' is not on the PATH.")
endif()

file(GLOB_RECURSE core_sources CONFIGURE_DEPENDS
     ${PROJECT_SOURCE_DIR}/src/*.cs ${PROJECT_SOURCE_DIR}/src/*.csproj)

add_library(runtime_shims OBJECT ${PROJECT_SOURCE_DIR}/bindings/c/src/runtime_shims.c)
# Under a packager's -flto, Clang would leave an object that dotnet's link cannot read.
target_compile_options(runtime_shims PRIVATE -fPIC -fno-lto)

# The analyzers are left to the linter, so that a newer SDK's cannot fail an installation.
function(add_core level)
  set(core ${PROJECT_BINARY_DIR}/libwynn-core-${level}.so)
  set(work ${PROJECT_BINARY_DIR}/core-${level})
  add_custom_command(
    OUTPUT ${core}
    # dotnet would not link again for a change in the shims alone.
    COMMAND ${CMAKE_COMMAND} -E rm -rf ${work}/bin
    COMMAND ${DOTNET} publish ${PROJECT_SOURCE_DIR}/src/Wynn.Native --configuration Release
            --use-current-runtime --disable-build-servers --verbosity quiet --output ${work}/publish
            -p:ArtifactsPath=${work} -p:CppCompilerAndLinker=${CMAKE_C_COMPILER}
            -p:RuntimeShims=$<TARGET_OBJECTS:runtime_shims> -p:RunAnalyzers=false ${ARGN}
    COMMAND ${CMAKE_COMMAND} -E copy ${work}/publish/Wynn.Native.so ${core}
    DEPENDS ${core_sources} ${PROJECT_SOURCE_DIR}/Directory.Build.props ${version_file}
            runtime_shims $<TARGET_OBJECTS:runtime_shims>
    COMMENT "Compiling the ${level} core"
    VERBATIM)
  set(WYNN_CORES ${WYNN_CORES} ${core} PARENT_SCOPE)
endfunction()

add_core(baseline)
if(CMAKE_SYSTEM_PROCESSOR MATCHES "x86_64")
  add_core(avx2 -p:IlcInstructionSet=x86-64-v3)
endif()
add_custom_target(cores ALL DEPENDS ${WYNN_CORES})
