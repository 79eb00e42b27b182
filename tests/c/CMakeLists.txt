foreach(name arguments host solvers)
  add_executable(test_${name} test_${name}.c)
  target_link_libraries(test_${name} PRIVATE wynn Threads::Threads m)
endforeach()

add_test(NAME arguments COMMAND test_arguments)
add_test(NAME solvers COMMAND test_solvers)
add_test(NAME host COMMAND test_host)
add_test(NAME host_on_baseline_core COMMAND test_host)
add_test(NAME host_in_2_gb_of_addresses COMMAND sh -c "ulimit -v 2000000 && $<TARGET_FILE:test_host>")
add_test(NAME too_few_addresses COMMAND sh -c "ulimit -v 200000 && $<TARGET_FILE:test_host>")
add_test(NAME bad_blas COMMAND test_host)
add_test(NAME installed_example
         COMMAND ${CMAKE_COMMAND} -DSOURCE=${PROJECT_SOURCE_DIR} -DBUILD=${PROJECT_BINARY_DIR}
                 -P ${CMAKE_CURRENT_SOURCE_DIR}/InstalledExample.cmake)

set_tests_properties(arguments host host_on_baseline_core host_in_2_gb_of_addresses
                     PROPERTIES TIMEOUT 120)
set_tests_properties(host_on_baseline_core PROPERTIES ENVIRONMENT WYNN_CORE=baseline)
# OpenBLAS reserves address space for each of its threads, and spins when that fails.
set_tests_properties(host_in_2_gb_of_addresses PROPERTIES ENVIRONMENT WYNN_BLAS=managed)
set_tests_properties(too_few_addresses PROPERTIES PASS_REGULAR_EXPRESSION "raise ulimit -v")
set_tests_properties(bad_blas PROPERTIES ENVIRONMENT WYNN_BLAS=/no/such/blas.so
                     PASS_REGULAR_EXPRESSION "WYNN_BLAS is '/no/such/blas.so', but it cannot be loaded")
