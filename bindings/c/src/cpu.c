#include "cpu.h"

#if defined(__x86_64__)
#include <cpuid.h>
#ifdef _WIN32
#include <windows.h>
#endif

typedef struct {
    unsigned eax, ebx, ecx, edx;
} registers;

static registers cpuid(unsigned leaf) {
    registers found = {0};
    __get_cpuid_count(leaf, 0, &found.eax, &found.ebx, &found.ecx, &found.edx);
    return found;
}

static int has_all(unsigned bits, unsigned wanted) {
    return (bits & wanted) == wanted;
}

/* The registers that the operating system saves when it switches threads. */
static unsigned saved_state(void) {
    unsigned low, high;
    __asm__ volatile("xgetbv" : "=a"(low), "=d"(high) : "c"(0));
#ifdef _WIN32
    /* The runtime asks Windows too, and aborts if that knows of fewer, as Wine does. */
    low &= (unsigned)GetEnabledXStateFeatures();
#endif
    return low;
}

/* The levels are x86-64-v2, v3 and v4, as Cores.cmake compiles them. */
cpu_level highest_cpu_level(void) {
    const unsigned ymm_state = 0x06, zmm_state = 0xe6;
    unsigned basic = cpuid(1).ecx, extended = cpuid(7).ebx;
    if (!has_all(basic, bit_SSE3 | bit_SSSE3 | bit_SSE4_1 | bit_SSE4_2 | bit_POPCNT)) {
        return CPU_TOO_OLD;
    }
    if (!has_all(basic, bit_OSXSAVE | bit_AVX | bit_FMA | bit_F16C | bit_MOVBE) ||
        !has_all(extended, bit_AVX2 | bit_BMI | bit_BMI2) ||
        !has_all(cpuid(0x80000001).ecx, bit_LZCNT) || !has_all(saved_state(), ymm_state)) {
        return CPU_BASELINE;
    }
    if (!has_all(extended,
                 bit_AVX512F | bit_AVX512BW | bit_AVX512CD | bit_AVX512DQ | bit_AVX512VL) ||
        !has_all(saved_state(), zmm_state)) {
        return CPU_AVX2;
    }
    return CPU_AVX512;
}
#else
cpu_level highest_cpu_level(void) {
    return CPU_BASELINE;
}
#endif
