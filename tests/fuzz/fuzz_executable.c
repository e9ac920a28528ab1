#include "sim/base/files.h"
#include "sim/workload/executable.h"
#include "tests/fuzz/target.h"

#include <string.h>
#include <unistd.h>

bool fuzz_read(const char *bytes, size_t length, GError **error)
{
    int file = file_in_memory("");
    if (write(file, bytes, length) != (ssize_t)length)
        abort();
    g_autofree char *path = g_strdup_printf("/proc/self/fd/%d", file);
    g_autoptr(Executable) executable = executable_read_program(path, "input", error);
    close(file);
    for (guint i = 0; executable && i < executable->needed->len; i++)
        if (strlen(executable_needed(executable, i)) > length)
            abort();
    return executable != NULL;
}
