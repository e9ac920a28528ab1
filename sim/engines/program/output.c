#include "sim/engines/program/output.h"

#include "sim/base/files.h"
#include "sim/base/text.h"

#include <dlfcn.h>
#include <fcntl.h>
#include <stdio.h>
#include <unistd.h>

enum { KEPT_BYTES = 8192 };

static int kept = -1;

void output_begin(bool is_shown)
{
    setvbuf(stdout, NULL, _IOLBF, BUFSIZ);
    if (is_shown)
        return;
    kept = file_in_memory("");
    dup2(kept, STDOUT_FILENO);
    dup2(kept, STDERR_FILENO);
}

static off_t start_of_end(void)
{
    off_t length = lseek(kept, 0, SEEK_CUR);
    return MAX(length - KEPT_BYTES, 0);
}

void output_trim(void)
{
    if (kept >= 0)
        fallocate(kept, FALLOC_FL_PUNCH_HOLE | FALLOC_FL_KEEP_SIZE, 0, start_of_end());
}

/* std::cout has a buffer of its own after sync_with_stdio(false). */
static void flush_cout(void)
{
    void (*flush)(void *stream) = NULL;
    *(void **)&flush = dlsym(RTLD_DEFAULT, "_ZNSo5flushEv");
    void *stream = dlsym(RTLD_DEFAULT, "_ZSt4cout");
    if (flush && stream)
        flush(stream);
}

char *output_finish(void)
{
    flush_cout();
    fflush(NULL);
    char end[KEPT_BYTES + 1] = "";
    ssize_t length = kept >= 0 ? pread(kept, end, KEPT_BYTES, start_of_end()) : -1;
    for (ssize_t i = 0; i < length; i++)
        end[i] = (char)(end[i] ? end[i] : ' ');
    return length < 0 ? NULL : text_printable(end);
}
