#ifdef _WIN32
/* Without it, R's headers define names that windows.h has taken. */
#define STRICT_R_HEADERS
#define WIN32_LEAN_AND_MEAN
#include <windows.h>
#else
#include <dlfcn.h>
#endif

#include "library.h"

/* The one function type that casts to any other without a warning. */
typedef void (*any_function)(void);

static void *library;
static const char *(*last_error_of_wynn)(void);
static void (*free_of_wynn)(wynn_value *);

#ifdef _WIN32
/* Whatever R's own encoding is, wynn takes UTF-8 here, and Windows UTF-16. */
static const char *as_path(SEXP text) {
    return Rf_translateCharUTF8(Rf_asChar(text));
}

static void load(const char *path) {
    int length = MultiByteToWideChar(CP_UTF8, 0, path, -1, NULL, 0);
    wchar_t *wide = (wchar_t *)R_alloc(length, sizeof(wchar_t));
    MultiByteToWideChar(CP_UTF8, 0, path, -1, wide, length);
    library = LoadLibraryExW(wide, NULL, LOAD_LIBRARY_SEARCH_SYSTEM32);
    if (!library) {
        Rf_error("cannot load wynn's native library %s: Windows error %lu; reinstall wynn", path,
                 GetLastError());
    }
}

static any_function address_of(const char *symbol) {
    return (any_function)GetProcAddress(library, symbol);
}
#else
static const char *as_path(SEXP text) {
    return Rf_translateChar(Rf_asChar(text));
}

static void load(const char *path) {
    library = dlopen(path, RTLD_NOW | RTLD_LOCAL);
    if (!library) {
        Rf_error("cannot load wynn's native library: %s; reinstall wynn", dlerror());
    }
}

static any_function address_of(const char *symbol) {
    any_function address;
    *(void **)&address = dlsym(library, symbol);
    return address;
}
#endif

static any_function find(const char *symbol) {
    any_function address = library ? address_of(symbol) : NULL;
    if (!address) {
        Rf_error("wynn's native library lacks %s; reinstall wynn", symbol);
    }
    return address;
}

SEXP open_library(SEXP path, SEXP host_blas) {
    load(as_path(path));
    last_error_of_wynn = (const char *(*)(void))find("wynn_last_error");
    free_of_wynn = (void (*)(wynn_value *))find("wynn_free");
    ((void (*)(const char *))find("wynn_suggest_blas"))(as_path(host_blas));
    return R_NilValue;
}

wynn_function *find_solver(const char *name) {
    return (wynn_function *)find(name);
}

const char *last_error(void) {
    return last_error_of_wynn();
}

void free_result(wynn_value *result) {
    free_of_wynn(result);
}
