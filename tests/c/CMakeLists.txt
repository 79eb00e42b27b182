add_library(calls STATIC calls.c)
target_link_libraries(calls PUBLIC wynn Threads::Threads m)
foreach(name answers arguments diagnosis host leaks limits solvers sweep tables)
  add_executable(test_${name} test_${name}.c)
  target_link_libraries(test_${name} PRIVATE calls)
endforeach()

foreach(name arguments diagnosis host leaks limits solvers sweep tables)
  add_test(NAME ${name} COMMAND test_${name})
endforeach()

function(add_same_answers name prefix)
  add_test(NAME answers_on_${name}
           COMMAND sh -c "${prefix} $<TARGET_FILE:test_answers> | $<TARGET_FILE:test_answers> ${name}")
endfunction()
add_same_answers(baseline_core WYNN_CORE=baseline)
add_same_answers(managed_provider WYNN_BLAS=managed)
if(CMAKE_SYSTEM_PROCESSOR MATCHES "x86_64")
  # A forced OpenBLAS kernel could need instructions that this CPU lacks.
  add_same_answers(nehalem "env -u OPENBLAS_CORETYPE qemu-x86_64 -cpu Nehalem")
endif()

add_test(NAME host_on_baseline_core COMMAND test_host)
add_test(NAME host_in_2_gb_of_addresses COMMAND sh -c "ulimit -v 2000000 && $<TARGET_FILE:test_host>")
add_test(NAME too_few_addresses COMMAND sh -c "ulimit -v 200000 && $<TARGET_FILE:test_host>")
add_test(NAME bad_blas COMMAND test_host)
add_test(NAME installed_example
         COMMAND ${CMAKE_COMMAND} -DSOURCE=${PROJECT_SOURCE_DIR} -DBUILD=${PROJECT_BINARY_DIR}
                 -P ${CMAKE_CURRENT_SOURCE_DIR}/InstalledExample.cmake)

set_tests_properties(host_on_baseline_core PROPERTIES ENVIRONMENT WYNN_CORE=baseline)
# OpenBLAS reserves address space for each of its threads, and spins when that fails.
# glibc reserves 64 MB for each thread's arena, and timing decides how many threads there are.
set_tests_properties(host_in_2_gb_of_addresses PROPERTIES ENVIRONMENT "WYNN_BLAS=managed;MALLOC_ARENA_MAX=4")
set_tests_properties(too_few_addresses PROPERTIES PASS_REGULAR_EXPRESSION "raise ulimit -v")
set_tests_properties(bad_blas PROPERTIES ENVIRONMENT WYNN_BLAS=/no/such/blas.so
                     PASS_REGULAR_EXPRESSION "WYNN_BLAS is '/no/such/blas.so', but it cannot be loaded")
# malloc counts its cache of freed blocks as in use.
set_tests_properties(leaks PROPERTIES ENVIRONMENT GLIBC_TUNABLES=glibc.malloc.tcache_count=0)
