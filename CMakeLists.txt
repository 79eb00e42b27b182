cmake_minimum_required(VERSION 3.18)

set(version_file ${CMAKE_CURRENT_SOURCE_DIR}/r-package/DESCRIPTION)
file(STRINGS ${version_file} version REGEX "^Version: ")
string(REPLACE "Version: " "" version ${version})
set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${version_file})
project(wynn VERSION ${version} LANGUAGES C
        DESCRIPTION "PCA for ordinal, nominal, weighted and incomplete data")

if(NOT CMAKE_BUILD_TYPE)
  set(CMAKE_BUILD_TYPE Release)
endif()
set(CMAKE_C_STANDARD 11)
add_compile_options(-Wall -Wextra -Wpedantic)

include(CMakePackageConfigHelpers)
include(CTest)
include(GNUInstallDirs)
include(bindings/c/cmake/Cores.cmake)
include(bindings/c/cmake/Functions.cmake)
find_package(Threads REQUIRED)

add_library(wynn SHARED bindings/c/src/loader.c bindings/c/src/wynn.c)
add_dependencies(wynn cores)
target_include_directories(wynn PUBLIC
  $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/bindings/c/include>
  $<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}>)
target_link_libraries(wynn PRIVATE Threads::Threads ${CMAKE_DL_LIBS})
target_link_options(wynn PRIVATE
  LINKER:-z,nodelete LINKER:--version-script=${PROJECT_SOURCE_DIR}/bindings/c/src/exports.map)
set_target_properties(wynn PROPERTIES VERSION ${PROJECT_VERSION} SOVERSION 0)

set(config_directory ${CMAKE_INSTALL_LIBDIR}/cmake/wynn)
file(RELATIVE_PATH WYNN_LIB_TO_INCLUDE ${CMAKE_INSTALL_FULL_LIBDIR} ${CMAKE_INSTALL_FULL_INCLUDEDIR})
configure_file(bindings/c/cmake/wynn.pc.in wynn.pc @ONLY)
write_basic_package_version_file(wynnConfigVersion.cmake COMPATIBILITY AnyNewerVersion)
install(TARGETS wynn EXPORT wynn)
install(FILES ${WYNN_CORES} TYPE LIB)
install(FILES bindings/c/include/wynn.h TYPE INCLUDE)
install(EXPORT wynn NAMESPACE wynn:: FILE wynnConfig.cmake DESTINATION ${config_directory})
install(FILES ${PROJECT_BINARY_DIR}/wynnConfigVersion.cmake DESTINATION ${config_directory})
install(FILES ${PROJECT_BINARY_DIR}/wynn.pc DESTINATION ${CMAKE_INSTALL_LIBDIR}/pkgconfig)

# The R and Python source packages come without the tests.
if(BUILD_TESTING AND EXISTS ${PROJECT_SOURCE_DIR}/tests/c)
  add_subdirectory(tests/c)
endif()
