/* What the NativeAOT runtime takes from MSVC's static C++ library, for a core linked without MSVC:
 * the DLL's entry point, constructors, thread-local storage, the stack cookie, and new and delete.
 * The names are fixed by that compiler. It is built with clang --target=x86_64-pc-windows-msvc. */
#include <stddef.h>

typedef void (*action)(void);
typedef void (*thread_callback)(void *module, unsigned long reason, void *reserved);
enum { PROCESS_DETACH, PROCESS_ATTACH, THREAD_ATTACH };

__declspec(dllimport) void *malloc(size_t size);
__declspec(dllimport) void free(void *block);
int DllMain(void *module, unsigned long reason, void *reserved);

/* The linker sorts a section's parts by what follows the $, so A and Z bracket all the others. */
#define IN_SECTION(name) __attribute__((used, section(name)))
IN_SECTION(".CRT$XCA") static const action before_constructors = NULL;
IN_SECTION(".CRT$XCZ") static const action after_constructors = NULL;
IN_SECTION(".CRT$XDA") static const action before_thread_constructors = NULL;
IN_SECTION(".CRT$XDZ") static const action after_thread_constructors = NULL;
IN_SECTION(".tls") char _tls_start = 0;
IN_SECTION(".tls$ZZZ") char _tls_end = 0;

/* Volatile, because to the compiler the two ends are unrelated objects. */
static void run_between(const action *volatile first, const action *volatile end) {
    for (const action *next = first; next < end; next++) {
        if (*next) {
            (*next)();
        }
    }
}

unsigned long _tls_index;
__declspec(thread) _Bool __tls_guard;

void __dyn_tls_on_demand_init(void) {
    if (!__tls_guard) {
        __tls_guard = 1;
        run_between(&before_thread_constructors, &after_thread_constructors);
    }
}

void __dyn_tls_init(void *module, unsigned long reason, void *reserved) {
    (void)module;
    (void)reserved;
    if (reason == THREAD_ATTACH) {
        __dyn_tls_on_demand_init();
    }
}

/* The image's IMAGE_TLS_DIRECTORY64. */
static const thread_callback thread_callbacks[] = {__dyn_tls_init, NULL};
const struct {
    void *start, *end, *index;
    const thread_callback *callbacks;
    unsigned long zero_fill, characteristics;
} _tls_used = {&_tls_start, &_tls_end, &_tls_index, thread_callbacks, 0, 0};

/* In a DLL these run when it is detached, last first. */
enum { MOST_EXIT_ACTIONS = 32 };
static action exit_actions[MOST_EXIT_ACTIONS];
static int exit_count;

int atexit(action function) {
    int slot = __atomic_fetch_add(&exit_count, 1, __ATOMIC_SEQ_CST);
    if (slot >= MOST_EXIT_ACTIONS) {
        return -1;
    }
    exit_actions[slot] = function;
    return 0;
}

static void run_exit_actions(void) {
    for (int slot = MOST_EXIT_ACTIONS - 1; slot >= 0; slot--) {
        if (exit_actions[slot]) {
            exit_actions[slot]();
        }
    }
}

size_t __security_cookie;
int _fltused = 1;

int _DllMainCRTStartup(void *module, unsigned long reason, void *reserved) {
    if (reason == PROCESS_ATTACH) {
        /* The top 16 bits are zero, so that no overrun by a string can write the cookie back. */
        __security_cookie = (__builtin_ia32_rdtsc() ^ (size_t)&reason) & 0xffffffffffff;
        run_between(&before_constructors, &after_constructors);
    }
    int result = DllMain(module, reason, reserved);
    if (reason == PROCESS_DETACH) {
        run_exit_actions();
    }
    return result;
}

/* The cookie is checked on return. MSVC also checks it while an exception unwinds; this does not.
 */
int __GSHandlerCheck(void) {
    enum { CONTINUE_SEARCH = 1 };
    return CONTINUE_SEARCH;
}

/* Callers expect every register to be kept, so these cannot be C. Interrupt 0x29 is __fastfail. */
__asm__(".text\n"
        ".globl __security_check_cookie, __report_rangecheckfailure, call_unguarded\n"
        "__security_check_cookie:\n"
        "    cmp __security_cookie(%rip), %rcx\n"
        "    jne __report_rangecheckfailure\n"
        "    ret\n"
        "__report_rangecheckfailure:\n"
        "    mov $2, %ecx\n"
        "    int $0x29\n"
        "call_unguarded:\n"
        "    jmp *%rax\n");
void call_unguarded(void);
const action __guard_dispatch_icall_fptr = call_unguarded;

/* std::nothrow, and the operators new and delete for one object and for arrays. */
const char nothrow __asm__("?nothrow@std@@3Unothrow_t@1@B") = 0;
void *new_object(size_t size) __asm__("??2@YAPEAX_KAEBUnothrow_t@std@@@Z");
void *new_array(size_t size) __asm__("??_U@YAPEAX_KAEBUnothrow_t@std@@@Z");
void delete_object(void *block) __asm__("??3@YAXPEAX_K@Z");
void delete_array(void *block) __asm__("??_V@YAXPEAX@Z");

void *new_object(size_t size) {
    return malloc(size ? size : 1);
}

void *new_array(size_t size) {
    return new_object(size);
}

void delete_object(void *block) {
    free(block);
}

void delete_array(void *block) {
    free(block);
}
