#include "sim/workload/executable.h"

#include "sim/base/text.h"

#include <gelf.h>
#include <string.h>

/* False unless a whole name stands at this index of a table of strings. */
static bool locate_name(const Executable *executable, Elf *elf, size_t table, size_t index,
                        size_t *offset)
{
    GElf_Shdr header;
    size_t length = g_mapped_file_get_length(executable->content);
    if (!gelf_getshdr(elf_getscn(elf, table), &header) || header.sh_offset >= length ||
        index >= length - header.sh_offset)
        return false;
    *offset = header.sh_offset + index;
    return memchr(g_mapped_file_get_contents(executable->content) + *offset, 0, length - *offset);
}

static bool read_dynamic(Executable *executable, Elf *elf, Elf_Data *data, size_t strings)
{
    GElf_Dyn entry;
    bool is_loadable = true;
    for (int i = 0; gelf_getdyn(data, i, &entry); i++) {
        is_loadable &= entry.d_tag != DT_FLAGS_1 || !(entry.d_un.d_val & DF_1_PIE);
        if (entry.d_tag != DT_NEEDED && entry.d_tag != DT_SONAME)
            continue;
        size_t offset = 0;
        if (!locate_name(executable, elf, strings, entry.d_un.d_val, &offset))
            return false;
        if (entry.d_tag == DT_SONAME)
            executable->soname = offset;
        else
            g_array_append_val(executable->needed, offset);
    }
    for (guint i = 0; is_loadable && i < executable->needed->len; i++)
        executable->is_simulated |= g_str_equal(executable_needed(executable, i), MPI_LIBRARY_NAME);
    return true;
}

static void read_symbols(Executable *executable, Elf *elf, Elf_Data *data, size_t strings)
{
    GElf_Sym symbol;
    for (int i = 0; gelf_getsym(data, i, &symbol); i++) {
        const char *name = elf_strptr(elf, strings, symbol.st_name);
        if (!name)
            continue;
        executable->has_main |= g_str_equal(name, "main") && symbol.st_shndx != SHN_UNDEF;
        executable->defines_mpi |= g_str_has_prefix(name, "MPI_") && symbol.st_shndx != SHN_UNDEF &&
                                   GELF_ST_TYPE(symbol.st_info) == STT_FUNC;
        name += *name == 'P';
        executable->spawns |= g_str_equal(name, "MPI_Comm_spawn");
        executable->handles_errors |=
            g_strv_contains(WORDS("MPI_Comm_set_errhandler", "MPI_Errhandler_set"), name);
    }
}

static bool read_segments(Executable *executable, Elf *elf)
{
    size_t length = g_mapped_file_get_length(executable->content);
    GElf_Phdr segment;
    for (int i = 0; gelf_getphdr(elf, i, &segment); i++) {
        if (segment.p_type != PT_LOAD)
            continue;
        if (segment.p_offset > length || segment.p_filesz > length - segment.p_offset)
            return false;
        executable->loaded_bytes =
            MAX(executable->loaded_bytes, segment.p_offset + segment.p_filesz);
    }
    return executable->loaded_bytes > 0;
}

static bool read_sections(Executable *executable, Elf *elf)
{
    bool has_any = false;
    for (Elf_Scn *section = NULL; (section = elf_nextscn(elf, section)); has_any = true) {
        GElf_Shdr header;
        if (!gelf_getshdr(section, &header))
            return false;
        if (header.sh_type == SHT_DYNSYM)
            read_symbols(executable, elf, elf_getdata(section, NULL), header.sh_link);
        if (header.sh_type == SHT_DYNAMIC &&
            !read_dynamic(executable, elf, elf_getdata(section, NULL), header.sh_link))
            return false;
    }
    return has_any;
}

/* Why it cannot be read, or NULL. */
static const char *read_elf(Executable *executable)
{
    elf_version(EV_CURRENT);
    Elf *elf = elf_memory(g_mapped_file_get_contents(executable->content),
                          g_mapped_file_get_length(executable->content));
    GElf_Ehdr header;
    const char *problem = NULL;
    if (!gelf_getehdr(elf, &header) || header.e_type == ET_REL)
        problem = "is not a compiled and linked program; name the file that exafault-cc made";
    else if (!read_segments(executable, elf) || !read_sections(executable, elf))
        problem = "is damaged or cut short; build it again";
    executable->is_simulated &= !problem && header.e_type == ET_DYN;
    elf_end(elf);
    return problem;
}

Executable *executable_read(const char *path, const char *place, GError **error)
{
    g_autoptr(Executable) executable = g_new0(Executable, 1);
    executable->path = g_strdup(path);
    executable->needed = g_array_new(false, false, sizeof(size_t));
    const char *problem = !g_file_test(path, G_FILE_TEST_EXISTS)
                              ? "does not exist; build it with exafault-cc, or correct the path"
                              : "is not a file that you can read";
    if (g_file_test(path, G_FILE_TEST_IS_REGULAR))
        executable->content = g_mapped_file_new(path, false, NULL);
    if (executable->content && !(problem = read_elf(executable)))
        return g_steal_pointer(&executable);
    error_set(error, EXIT_BAD_INPUT, "%s: %s %s", place, path, problem);
    return NULL;
}

Executable *executable_read_program(const char *path, const char *place, GError **error)
{
    g_autoptr(Executable) executable = executable_read(path, place, error);
    if (!executable || (executable->is_simulated && executable->has_main))
        return g_steal_pointer(&executable);
    error_set(error, EXIT_BAD_INPUT, "%s: %s %s", place, path,
              executable->is_simulated
                  ? "shows no 'main'; name a program, and link it without hiding that symbol"
                  : "was not linked by exafault-cc; build it again with CC=exafault-cc and "
                    "CXX=exafault-c++");
    return NULL;
}

void executable_free(Executable *executable)
{
    if (!executable)
        return;
    g_clear_pointer(&executable->content, g_mapped_file_unref);
    g_array_unref(executable->needed);
    g_free(executable->path);
    g_free(executable);
}

const char *executable_needed(const Executable *executable, guint index)
{
    return g_mapped_file_get_contents(executable->content) +
           g_array_index(executable->needed, size_t, index);
}

char *executable_find(const char *command)
{
    g_autofree char *found = strchr(command, '/') || g_file_test(command, G_FILE_TEST_IS_REGULAR)
                                 ? NULL
                                 : g_find_program_in_path(command);
    return g_canonicalize_filename(found ? found : command, NULL);
}
