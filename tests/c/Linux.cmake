add_program(fork)
add_test(NAME fork COMMAND test_fork)

# What macOS does in its own way is plain POSIX, so it runs here too, beside the same cores.
add_loader(test_macos_loader macos)
set_target_properties(test_macos_loader PROPERTIES LIBRARY_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
add_test(NAME fork_as_on_macos COMMAND env LD_PRELOAD=$<TARGET_FILE:test_macos_loader> $<TARGET_FILE:test_fork> macos)
foreach(version 14 15)
  add_stand_in(accelerate_${version} stand-ins/blas.c stand-ins/lapack.c)
  target_compile_definitions(test_accelerate_${version} PRIVATE ACCELERATE=${version})
  add_test(NAME accelerate_of_macos_${version} COMMAND test_blas ${version})
endforeach()

if(CMAKE_SYSTEM_PROCESSOR MATCHES "x86_64" AND baseline IN_LIST core_levels)
  # A forced OpenBLAS kernel could need instructions that these CPUs lack.
  set(qemu env -u OPENBLAS_CORETYPE qemu-x86_64 -cpu)
  add_same_answers(nehalem ${qemu} Nehalem)
  if(avx2 IN_LIST core_levels)
    add_test(NAME best_core_of_haswell COMMAND env WYNN_CORE=avx512 ${qemu} Haswell $<TARGET_FILE:test_host>)
    set_tests_properties(best_core_of_haswell PROPERTIES PASS_REGULAR_EXPRESSION "the best that runs here is 'avx2'")
    add_test(NAME best_core_without_xsave COMMAND env WYNN_CORE=avx2 ${qemu} Haswell,-xsave $<TARGET_FILE:test_host>)
    set_tests_properties(best_core_without_xsave PROPERTIES PASS_REGULAR_EXPRESSION "runs here is 'baseline'")
  endif()
endif()

add_test(NAME host_in_2_gb_of_addresses COMMAND sh -c "ulimit -v 2000000 && $<TARGET_FILE:test_host>")
add_test(NAME too_few_addresses COMMAND sh -c "ulimit -v 200000 && $<TARGET_FILE:test_host>")
add_test(NAME installed_example
         COMMAND ${CMAKE_COMMAND} -DSOURCE=${PROJECT_SOURCE_DIR} -DBUILD=${PROJECT_BINARY_DIR}
                 -P ${CMAKE_CURRENT_SOURCE_DIR}/InstalledExample.cmake)

# OpenBLAS reserves address space for each of its threads, and spins when that fails.
# glibc reserves 64 MB for each thread's arena, and timing decides how many threads there are.
set_tests_properties(host_in_2_gb_of_addresses PROPERTIES ENVIRONMENT "WYNN_BLAS=managed;MALLOC_ARENA_MAX=4")
set_tests_properties(too_few_addresses PROPERTIES PASS_REGULAR_EXPRESSION "raise ulimit -v")
# malloc counts its cache of freed blocks as in use.
set_tests_properties(leaks PROPERTIES ENVIRONMENT GLIBC_TUNABLES=glibc.malloc.tcache_count=0)
