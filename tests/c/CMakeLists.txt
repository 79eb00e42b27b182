# The same tests run natively, under Wine and under qemu. Those of Linux's own features run only on Linux itself.
list(JOIN CMAKE_CROSSCOMPILING_EMULATOR " " emulator)
if(CMAKE_SYSTEM_NAME STREQUAL "Linux" AND NOT emulator)
  set(on_linux TRUE)
endif()

if(WIN32)
  # A program finds the DLLs beside it. Debian's MinGW gives these msvcrt.dll, so the host's C runtime is not wynn's.
  set(CMAKE_RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
  include_directories(windows)
  add_link_options(-static)
  link_libraries(pthread)
endif()

# qemu aborts when a forked child starts a thread.
if(WIN32 OR emulator)
  add_compile_definitions(NO_FORK)
endif()

add_library(calls STATIC calls.c)
target_link_libraries(calls PUBLIC wynn Threads::Threads m ${CMAKE_DL_LIBS})

function(add_program name)
  add_executable(test_${name} test_${name}.c)
  target_link_libraries(test_${name} PRIVATE calls)
endfunction()

set(suites arguments diagnosis host limits mca solvers sweep tables)
if(on_linux OR WIN32)
  list(APPEND suites leaks)
endif()
foreach(name ${suites})
  add_program(${name})
  add_test(NAME ${name} COMMAND test_${name})
endforeach()

add_program(answers)
set(answers "${emulator} '$<TARGET_FILE:test_answers>'")
function(add_same_answers name)
  list(JOIN ARGN " " prefix)
  add_test(NAME answers_on_${name} COMMAND sh -c "${prefix} ${answers} | ${answers} ${name}")
endfunction()
add_same_answers(managed_provider WYNN_BLAS=managed)

# The tests above run on the best core. This machine need not have the instructions for those between.
set(lower_levels ${core_levels})
list(POP_BACK lower_levels)
foreach(level ${lower_levels})
  add_same_answers(${level}_core WYNN_CORE=${level})
  add_test(NAME host_on_${level}_core COMMAND test_host)
  set_tests_properties(host_on_${level}_core PROPERTIES ENVIRONMENT WYNN_CORE=${level})
  if(NOT level STREQUAL "baseline")
    set_tests_properties(answers_on_${level}_core host_on_${level}_core
                         PROPERTIES SKIP_REGULAR_EXPRESSION "the best that runs here")
  endif()
endforeach()

add_test(NAME bad_core COMMAND test_host)
set_tests_properties(bad_core PROPERTIES ENVIRONMENT WYNN_CORE=avx PASS_REGULAR_EXPRESSION "WYNN_CORE is 'avx', but")
add_test(NAME bad_blas COMMAND test_host)
set_tests_properties(bad_blas PROPERTIES ENVIRONMENT WYNN_BLAS=/no/such/blas.so
                     PASS_REGULAR_EXPRESSION "WYNN_BLAS is '.*/no/such/blas.so', but it cannot be loaded")

# On macOS Accelerate comes before any library of the host's.
if(NOT APPLE)
  set(stand_ins "${CMAKE_CURRENT_BINARY_DIR}/stand-ins ž雪")
  file(CONFIGURE OUTPUT ${PROJECT_BINARY_DIR}/generated/stand_ins.h CONTENT "#define STAND_INS \"${stand_ins}\"\n")
  function(add_stand_in name)
    add_library(test_${name} SHARED ${ARGN})
    target_link_libraries(test_${name} PRIVATE Threads::Threads m)
    # Not every linker can write to such a folder.
    add_custom_command(TARGET test_${name} POST_BUILD VERBATIM
                       COMMAND ${CMAKE_COMMAND} -E copy $<TARGET_FILE:test_${name}> ${stand_ins})
  endfunction()
  file(MAKE_DIRECTORY ${stand_ins})
  add_stand_in(blas_half stand-ins/blas.c)
  add_stand_in(lapack_half stand-ins/lapack.c)
  target_link_libraries(test_lapack_half PRIVATE test_blas_half)
  set_target_properties(test_blas_half test_lapack_half PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${CMAKE_CURRENT_BINARY_DIR})

  add_program(blas)
  add_test(NAME blas_list COMMAND test_blas)
  set(separator "$<IF:$<BOOL:${WIN32}>,$<SEMICOLON>,:>")
  add_same_answers(blas_list
                   "WYNN_BLAS='$<TARGET_FILE:test_blas_half>${separator}$<TARGET_FILE:test_lapack_half>'")
endif()

if(on_linux)
  include(Linux.cmake)
endif()
