# The declarations in wynn.h are the one list of solver functions. This writes it as functions.inc,
# a line WYNN_FUNCTION(name) for each, for the forwarding in wynn.c and for the tests.
set(header ${PROJECT_SOURCE_DIR}/bindings/c/include/wynn.h)
set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${header})

file(READ ${header} declarations)
string(REGEX MATCHALL "\nwynn_function wynn_[a-z0-9_]+" functions "${declarations}")
list(TRANSFORM functions REPLACE "\nwynn_function wynn_(.*)" "WYNN_FUNCTION(\\1)\n")
string(JOIN "" functions ${functions})
file(CONFIGURE OUTPUT ${PROJECT_BINARY_DIR}/generated/functions.inc CONTENT "${functions}")
include_directories(${PROJECT_BINARY_DIR}/generated)
