# Installs wynn afresh, builds the example against that copy alone, and runs it on psych::bfi.
set(work ${BUILD}/installed-example)
file(REMOVE_RECURSE ${work})

function(run)
  execute_process(COMMAND ${ARGN} RESULT_VARIABLE status OUTPUT_VARIABLE output)
  if(NOT status EQUAL 0)
    message(FATAL_ERROR "${ARGN} failed:\n${output}")
  endif()
  set(output ${output} PARENT_SCOPE)
endfunction()

run(${CMAKE_COMMAND} --install ${BUILD} --prefix ${work}/prefix)
run(${CMAKE_COMMAND} -S ${SOURCE}/bindings/c/examples -B ${work}/build -DCMAKE_PREFIX_PATH=${work}/prefix)
run(${CMAKE_COMMAND} --build ${work}/build)
run(Rscript ${SOURCE}/scripts/export-bfi.R ${work})
run(${work}/build/questionnaire ${work}/bfi.txt)

# Gifi 0.4-0: princals(psych::bfi[, 1:25], 5, eps = 1e-11)
if(NOT output MATCHES "f = 0.890825\neigenvalues: 5.166 2.845 2.219 1.850 1.567")
  message(FATAL_ERROR "The example printed:\n${output}")
endif()

file(GLOB_RECURSE description ${work}/prefix/wynn.pc)
run(sh -c "cc -std=c99 ${SOURCE}/bindings/c/examples/questionnaire.c -o ${work}/by-pkg-config $(pkg-config --cflags --libs ${description})")

file(WRITE ${work}/header.c "#include <wynn.h>\nint main(void) { return *wynn_last_error(); }\n")
foreach(compiler "cc -std=c99" "c++ -std=c++11 -x c++")
  run(sh -c "${compiler} -Wall -Wextra -pedantic -Werror ${work}/header.c -o ${work}/header $(pkg-config --cflags --libs ${description})")
endforeach()

file(GLOB_RECURSE library ${work}/prefix/libwynn.so)
run(readelf --dynamic ${library})
if(NOT output MATCHES "soname: .libwynn.so.0.")
  message(FATAL_ERROR "The soname changed:\n${output}")
endif()

# A released symbol must stay in this list for good.
run(env LC_ALL=C nm --dynamic --defined-only --format=just-symbols ${library})
file(READ ${SOURCE}/tests/c/symbols.txt expected)
if(NOT output STREQUAL expected)
  message(FATAL_ERROR "The exports differ from symbols.txt:\n${output}")
endif()
