/* Spoils the arguments of every entry point at random. Each call must end with a status, and with a
 * message or with numbers. Usage: test_sweep [first seed] [last seed] */
#define _DEFAULT_SOURCE
#include "calls.h"

#include <signal.h>
#include <sys/mman.h>
#include <unistd.h>

#define PICK(array) ((array)[draw(COUNT(array))])

static const double numbers[] = {
    0,       -1,   1,     2,    3,         4,           5,        6,          39,     41,
    0.5,     -0.5, 1e6,   1e-9, 1e150,     1e-150,      1e300,    -1e300,     1e-300, 1e-320,
    1.7e308, 1e18, 65536, NAN,  -INFINITY, 2147483647., INFINITY, 4294967297.};
static const double scales[] = {0,    -1,  1e-320, 1e-300, 1e-160, 1e-100, 1e-30,
                                1e-8, 1e8, 1e30,   1e100,  1e160,  1e300,  3e307};
static const int64_t bad_sizes[] = {-1, INT64_MIN, (int64_t)1 << 31, (int64_t)1 << 32, INT64_MAX};
static const int32_t codes[] = {INT32_MIN, INT32_MIN + 1, INT32_MAX, -1, 0, 256, 70000};
static const char *const choices[][8] = {
    {"levels", "numeric", "nominal", "multiple_nominal", "ordinal"},
    {"missing", "multiple", "average", "passive", "listwise"},
    {"accel", "none", "vepsilon"},
    {"ties", "primary", "tertiary"},
    {"rotation", "varimax", "promax"},
    {"method", "principals", "auxiliary", "groups", "neighbour"},
    {"direction", "forward", "backward-forward", "forward-backward", "exhaustive"},
    {"criterion", "RV"},
    {"route", "criss-cross", "majorization"},
    {"bound", "all", "row", "col"},
    {"link", "probit", "cloglog"},
    {"resample", "cases", "rows"},
    {"unseen", "error"}};
static const char *const bad_texts[] = {NULL, "", "\xff\xfe", "poisson"};

static uint64_t state;
static char story[1024];
static struct {
    char *start;
    size_t length;
    int is_output;
} regions[256];
static int region_count;

static int64_t draw(int64_t limit) {
    state = state * 6364136223846793005u + 1442695040888963407u;
    return (int64_t)((state >> 33) % (uint64_t)limit);
}

#define TELL(...) snprintf(story + strlen(story), sizeof story - strlen(story), __VA_ARGS__)

static size_t bytes_of(const wynn_value *value) {
    size_t size = value->kind == WYNN_LIST       ? sizeof(wynn_value)
                  : value->kind == WYNN_INTEGERS ? sizeof(int32_t)
                  : value->kind == WYNN_COMPLEX  ? 2 * sizeof(double)
                                                 : sizeof(double);
    return size * (size_t)(value->rows * value->columns);
}

/* Moves the entries to where they end at a page that cannot be touched. */
static void fence(wynn_value *value) {
    if (value->kind == WYNN_NUMBER || value->kind == WYNN_TEXT) {
        return;
    }
    size_t page = (size_t)getpagesize(), bytes = bytes_of(value), room = (bytes / page + 1) * page;
    char *start = mmap(NULL, room + page, PROT_NONE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    CHECK(region_count < COUNT(regions) && mprotect(start, room, PROT_READ | PROT_WRITE) == 0);
    regions[region_count].start = start;
    regions[region_count].length = room;
    regions[region_count++].is_output = value->kind == WYNN_OUTPUT;
    value->data = memcpy(start + room - bytes, value->data, bytes);
    for (int64_t i = 0; value->kind == WYNN_LIST && i < value->rows; i++) {
        fence((wynn_value *)value->data + i);
    }
}

static void spoil_text(wynn_value *value) {
    value->data = PICK(bad_texts);
    for (int k = 0; k < COUNT(choices); k++) {
        if (value->name && strcmp(value->name, choices[k][0]) == 0 && draw(8)) {
            while (!(value->data = choices[k][1 + draw(7)])) {
            }
        }
    }
    TELL(" = %s", value->data ? (const char *)value->data : "null");
}

static void spoil_entries(wynn_value *value) {
    double *entries = (double *)value->data, number = PICK(numbers), scale = PICK(scales);
    int64_t count = (int64_t)(bytes_of(value) / sizeof(double)), reach = draw(3);
    int64_t length = reach == 0 ? 1 : reach == 1 ? value->rows : count;
    int64_t first = draw(count / length) * length, is_scaled = draw(2);
    for (int64_t i = first; i < first + length; i++) {
        entries[i] = is_scaled ? entries[i] * scale : number;
    }
    TELL("[%d + %d] %s %g", (int)first, (int)length, is_scaled ? "*=" : "=",
         is_scaled ? scale : number);
}

static void spoil_shape(wynn_value *value) {
    int64_t *size = value->columns > 1 && draw(2) ? &value->columns : &value->rows;
    switch (draw(6)) {
    case 0:
        value->data = NULL;
        TELL(" is null");
        break;
    case 1:
        *size = PICK(bad_sizes);
        TELL(" has size %lld", (long long)*size);
        break;
    case 2:
        value->kind = draw(2) ? WYNN_NUMBER : 11 * (draw(3) - 1);
        TELL(" has kind %d", (int)value->kind);
        break;
    default:
        *size = draw(2) && *size > 4 ? draw(4) : draw(*size);
        fence(value);
        TELL(" is %d x %d", (int)value->rows, (int)value->columns);
    }
}

static void spoil(wynn_value *value) {
    if (value->kind == WYNN_NUMBER) {
        TELL(" = %g", value->number = PICK(numbers));
    } else if (value->kind == WYNN_TEXT) {
        spoil_text(value);
    } else if (value->kind == WYNN_OUTPUT || draw(5) == 0) {
        spoil_shape(value);
    } else if (value->kind == WYNN_LIST) {
        int64_t index = draw(value->rows);
        TELL("[[%d]]", (int)index);
        spoil((wynn_value *)value->data + index);
    } else if (value->kind == WYNN_INTEGERS) {
        int32_t code = PICK(codes);
        ((int32_t *)value->data)[draw(value->rows)] = code;
        TELL(" has %d", code);
    } else {
        spoil_entries(value);
    }
}

/* Results in which wynn.h gives NaN a meaning. */
static int may_hold_nan(const char *name) {
    static const char *const names[] = {"categories", "codes",          "lower",
                                        "upper",      "standard_error", "bic"};
    for (int k = 0; name && k < COUNT(names); k++) {
        if (strcmp(name, names[k]) == 0) {
            return 1;
        }
    }
    return 0;
}

static int has_nan(const wynn_value *value) {
    int found = value->kind == WYNN_NUMBER && isnan(value->number);
    int64_t count = value->kind == WYNN_LIST ? value->rows : (int64_t)(bytes_of(value) / 8);
    for (int64_t i = 0; i < count && !found && !may_hold_nan(value->name); i++) {
        found = value->kind == WYNN_LIST ? has_nan((const wynn_value *)value->data + i)
                                         : isnan(((const double *)value->data)[i]);
    }
    if (found && value->name) {
        TELL(" -> NaN in %s", value->name);
    }
    return found;
}

static void tell_story(int signal_number) {
    fprintf(stderr, "signal %d in %s\n", signal_number, story);
    _exit(1);
}

static int is_handled(test_call call) {
    for (int k = 0; k < call.count; k++) {
        wynn_value *value = &call.arguments[k];
        fence(value);
        if (draw(value->kind == WYNN_NUMBER ? 2 * call.count : value->kind == WYNN_TEXT ? 3 : 4)) {
            continue;
        }
        TELL("; %s", value->name);
        spoil(value);
    }
    for (int k = 0; k < region_count; k++) {
        CHECK(regions[k].is_output || !mprotect(regions[k].start, regions[k].length, PROT_READ));
    }

    /* A valid call may ask for hours of work. */
    int reports = 1;
    wynn_progress progress = {cancel_after, &reports};
    wynn_value *result;
    alarm(60);
    wynn_status status = call.function(call.arguments, call.count, &progress, &result);
    int handled = status == WYNN_OK ? !has_nan(result)
                                    : status <= WYNN_CANCELLED && !result && *wynn_last_error();
    for (int k = 0; k < call.count && status == WYNN_OK; k++) {
        handled =
            handled && !(call.arguments[k].kind == WYNN_OUTPUT && has_nan(&call.arguments[k]));
    }
    if (!handled) {
        printf("%s -> %s\n", story, status == WYNN_OK ? "ok" : wynn_last_error());
    }
    wynn_free(result);
    while (region_count > 0) {
        region_count--;
        munmap(regions[region_count].start, regions[region_count].length + (size_t)getpagesize());
    }
    return handled;
}

int main(int argc, char **argv) {
    long first = argc > 1 ? atol(argv[1]) : 0, last = argc > 2 ? atol(argv[2]) : 20000, faults = 0;
    static test_call calls[MOST_CALLS];
    make_calls(40, 5, calls);
    signal(SIGALRM, tell_story);
    signal(SIGABRT, tell_story);
    setvbuf(stdout, NULL, _IONBF, 0);
    for (long seed = first; seed <= last; seed++) {
        state = (uint64_t)seed * 0x9E3779B97F4A7C15u;
        snprintf(story, sizeof story, "%ld %s", seed, calls[seed % call_count].name);
        faults += !is_handled(calls[seed % call_count]);
    }
    return faults > 0;
}
