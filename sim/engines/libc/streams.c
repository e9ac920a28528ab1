/* All ranks write to the same standard streams. One that closes or reopens them gets its own. */
#include "sim/engines/libc/replace.h"
#include "sim/engines/ranks/runtime.h"

static FILE **variable_of(const FILE *stream)
{
    if (!running_process)
        return NULL;
    return stream == stdin    ? &stdin
           : stream == stdout ? &stdout
           : stream == stderr ? &stderr
                              : NULL;
}

REPLACE(FILE *, freopen, (const char *path, const char *mode, FILE *stream))
{
    FILE **variable = variable_of(stream);
    if (!variable)
        return ORIGINAL(freopen)(path, mode, stream);
    FILE *own = path ? fopen(path, mode) : stream;
    *variable = own ? own : stream;
    return own;
}

REPLACE(FILE *, freopen64, (const char *path, const char *mode, FILE *stream))
{
    return own_freopen(path, mode, stream);
}

REPLACE(int, fclose, (FILE * stream))
{
    if (!variable_of(stream))
        return ORIGINAL(fclose)(stream);
    int status = fflush(stream);
    own_freopen("/dev/null", "r+e", stream);
    return status;
}
