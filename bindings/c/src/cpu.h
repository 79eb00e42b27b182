/* Which cores this processor can run. Private to libwynn. */
#ifndef WYNN_CPU_H
#define WYNN_CPU_H

/* Each level includes those before it. */
typedef enum cpu_level { CPU_TOO_OLD = -1, CPU_BASELINE, CPU_AVX2, CPU_AVX512 } cpu_level;

cpu_level highest_cpu_level(void);

#endif
