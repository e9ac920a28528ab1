/* Each rank has its own generators, with the library's numbers, and its own place in strtok. */
#include "sim/engines/libc/replace.h"
#include "sim/engines/ranks/runtime.h"

#include <string.h>

static LibcState *own_state(void)
{
    static LibcState outside;
    if (running_process)
        return &running_process->libc;
    if (!outside.exit_handlers)
        libc_state_init(&outside, true);
    return &outside;
}

REPLACE(long, random, (void))
{
    int32_t number = 0;
    random_r(&own_state()->random, &number);
    return number;
}

REPLACE(int, rand, (void))
{
    return (int)own_random();
}

REPLACE(void, srandom, (unsigned seed))
{
    srandom_r(seed, &own_state()->random);
}

REPLACE(void, srand, (unsigned seed))
{
    own_srandom(seed);
}

REPLACE(double, drand48, (void))
{
    double number = 0;
    drand48_r(&own_state()->rand48, &number);
    return number;
}

REPLACE(long, lrand48, (void))
{
    long number = 0;
    lrand48_r(&own_state()->rand48, &number);
    return number;
}

REPLACE(long, mrand48, (void))
{
    long number = 0;
    mrand48_r(&own_state()->rand48, &number);
    return number;
}

REPLACE(void, srand48, (long seed))
{
    srand48_r(seed, &own_state()->rand48);
}

REPLACE(char *, strtok, (char *text, const char *separators))
{
    return strtok_r(text, separators, &own_state()->next_token);
}
