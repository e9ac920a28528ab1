#include "sim/engines/ranks/loader.h"

#include <dlfcn.h>
#include <errno.h>
#include <fcntl.h>
#include <link.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/syscall.h>
#include <unistd.h>

/* A copy of a library is told from the others by the first letters of its name. */
enum { NAME_LETTERS = 5 };

/* Each takes five of the mappings that Linux allows a process. */
enum { MOST_COPIES = 10000 };

typedef struct link_map LinkMap;

typedef struct {
    Executable *file;
    int descriptor;
    const char *name; /* by which others need it; NULL for the program */
    char copy_name[NAME_LETTERS];
} Object;

struct Image {
    Executable *program;
    GArray *objects; /* each after those that it needs; empty before the first instance */
};

static guint copies_made;

Image *loader_open(const char *path, const char *place, GError **error)
{
    static GHashTable *images;
    images = images ? images : g_hash_table_new(g_str_hash, g_str_equal);
    Image *image = g_hash_table_lookup(images, path);
    Executable *program = image ? NULL : executable_read_program(path, place, error);
    if (!program)
        return image;
    image = g_memdup2(&(Image){program, g_array_new(false, false, sizeof(Object))}, sizeof(Image));
    g_hash_table_insert(images, program->path, image);
    return image;
}

static Object *find_object(const Image *image, const char *name)
{
    for (guint i = 0; i < image->objects->len; i++)
        if (g_strcmp0(g_array_index(image->objects, Object, i).name, name) == 0)
            return &g_array_index(image->objects, Object, i);
    return NULL;
}

/* The dynamic linker has just found the libraries, and its handles are their link maps. */
static bool list_objects(Image *image, Executable *file, const char *name, GPtrArray *maps,
                         GError **error)
{
    if (name && (file->soname == 0 || strlen(name) < NAME_LETTERS))
        return FAIL(error, "%s needs a soname of %d letters or more", file->path, NAME_LETTERS);
    if (name && file->defines_mpi)
        return FAIL(
            error,
            "%s replaces calls of MPI, which only the program itself can; link it statically",
            file->path);
    for (guint i = 0; i < file->needed->len; i++) {
        const char *needed = executable_needed(file, i);
        LinkMap *map = find_object(image, needed) ? NULL : dlopen(needed, RTLD_LAZY | RTLD_NOLOAD);
        g_autoptr(Executable) library = map ? executable_read(map->l_name, needed, NULL) : NULL;
        if (!library || !library->is_simulated)
            continue;
        if (!list_objects(image, g_steal_pointer(&library), needed, maps, error))
            return false;
        g_ptr_array_add(maps, map);
    }
    Object object = {file, open(file->path, O_RDONLY | O_CLOEXEC), .name = name};
    g_array_append_val(image->objects, object);
    return true;
}

static bool rename_copy(const Image *image, Object *object, int copy)
{
    static const char DIGITS[] = "0123456789ABCDEFGHIJKLMNOPQRSTUVWXYZ";
    guint number = copies_made;
    for (int i = 0; i < NAME_LETTERS; i++, number /= sizeof DIGITS - 1)
        object->copy_name[i] = DIGITS[number % (sizeof DIGITS - 1)];
    const Executable *file = object->file;
    bool is_written =
        !object->name || pwrite(copy, object->copy_name, NAME_LETTERS, (off_t)file->soname) > 0;
    for (guint i = 0; i < file->needed->len; i++) {
        const Object *library = find_object(image, executable_needed(file, i));
        is_written &= !library || pwrite(copy, library->copy_name, NAME_LETTERS,
                                         (off_t)g_array_index(file->needed, size_t, i)) > 0;
    }
    return is_written;
}

/* The dynamic linker loads one path only once, and descriptors are used again. So the path spells
 * out the copy's number. A debugger would take /proc/self for itself. */
static char *unique_path(int descriptor)
{
    GString *path = g_string_new(NULL);
    g_string_printf(path, "/proc/%ld/fd/", syscall(SYS_getpid));
    for (guint bits = copies_made; bits > 0; bits /= 2)
        g_string_append(path, bits % 2 ? "./" : "/");
    g_string_append_printf(path, "%d", descriptor);
    return g_string_free(path, false);
}

/* Maps the original in place of what no copy changes. The first segment holds the names. */
static void share_code(const Object *object, LinkMap *map, int copy)
{
    const char *content = g_mapped_file_get_contents(object->file->content);
    const ElfW(Ehdr) *header = (const void *)content;
    const ElfW(Phdr) *segments = (const void *)(content + header->e_phoff);
    size_t page = (size_t)getpagesize();
    for (const ElfW(Phdr) *own = segments; own < segments + header->e_phnum; own++) {
        if (own->p_type != PT_LOAD || (own->p_flags & PF_W) || own->p_offset == 0 ||
            own->p_offset % page != 0)
            continue;
        size_t bytes = own->p_filesz / page * page;
        if (bytes > 0 &&
            mmap((void *)(map->l_addr + own->p_vaddr), own->p_filesz,
                 PROT_READ | (own->p_flags & PF_X ? PROT_EXEC : 0), MAP_PRIVATE | MAP_FIXED,
                 object->descriptor, (off_t)own->p_offset) != MAP_FAILED)
            fallocate(copy, FALLOC_FL_PUNCH_HOLE | FALLOC_FL_KEEP_SIZE, (off_t)own->p_offset,
                      (off_t)bytes);
    }
    map->l_name = object->file->path; /* for the names in a sanitizer's backtrace */
}

static LinkMap *load_copy(const Image *image, Object *object, bool is_debugged, GError **error)
{
    const Executable *file = object->file;
    size_t bytes = is_debugged ? g_mapped_file_get_length(file->content) : file->loaded_bytes;
    if (++copies_made > MOST_COPIES) {
        error_set(error, EXIT_BAD_INPUT,
                  "the ranks need over %d copies of the program and its libraries; use fewer "
                  "ranks, or link those statically",
                  MOST_COPIES);
        return NULL;
    }
    int copy = memfd_create("rank", MFD_CLOEXEC);
    if (copy < 0 ||
        write(copy, g_mapped_file_get_contents(file->content), bytes) != (ssize_t)bytes ||
        !rename_copy(image, object, copy)) {
        error_set(error, EXIT_INTERNAL, "cannot copy %s: %s", file->path, g_strerror(errno));
        return NULL;
    }
    g_autofree char *path = unique_path(copy);
    LinkMap *map = dlopen(path, RTLD_LAZY | RTLD_LOCAL);
    if (!map)
        error_set(error, EXIT_BAD_INPUT,
                  "cannot load another copy of %s (%s); use fewer ranks, or link it statically",
                  file->path, dlerror());
    if (map && !is_debugged) {
        share_code(object, map, copy);
        close(copy);
    }
    return map;
}

static bool load_originals(Image *image, GPtrArray *maps, GError **error)
{
    LinkMap *map = dlopen(image->program->path, RTLD_LAZY | RTLD_LOCAL);
    if (!map)
        return FAIL(error, "cannot load %s: %s", image->program->path, dlerror());
    bool is_listed = list_objects(image, image->program, NULL, maps, error);
    g_ptr_array_add(maps, map);
    return is_listed;
}

Instance *loader_instantiate(Image *image, bool is_debugged, GError **error)
{
    g_autoptr(GPtrArray) maps = g_ptr_array_new();
    if (image->objects->len == 0 && !load_originals(image, maps, error))
        return NULL;
    bool handles_errors = false;
    for (guint i = 0; i < image->objects->len; i++) {
        Object *object = &g_array_index(image->objects, Object, i);
        handles_errors |= object->file->handles_errors;
        if (i == maps->len)
            g_ptr_array_add(maps, load_copy(image, object, is_debugged, error));
        if (!maps->pdata[i])
            return NULL;
    }
    Instance *instance = g_new0(Instance, 1);
    *(void **)&instance->main = dlsym(maps->pdata[maps->len - 1], "main");
    instance->objects = g_steal_pointer(&maps);
    instance->handles_errors = handles_errors;
    return instance;
}

bool loader_holds(const Instance *instance, const void *address)
{
    Dl_info found;
    void *map = NULL;
    return dladdr1(address, &found, &map, RTLD_DL_LINKMAP) &&
           g_ptr_array_find(instance->objects, map, NULL);
}

void loader_finalise(const Instance *instance)
{
    for (guint i = instance->objects->len; i-- > 0;) {
        const LinkMap *map = instance->objects->pdata[i];
        void (**functions)(void) = NULL;
        size_t count = 0;
        for (const ElfW(Dyn) *entry = map->l_ld; entry->d_tag != DT_NULL; entry++) {
            if (entry->d_tag == DT_FINI_ARRAY)
                functions = (void *)(map->l_addr + entry->d_un.d_ptr);
            if (entry->d_tag == DT_FINI_ARRAYSZ)
                count = entry->d_un.d_val / sizeof *functions;
        }
        while (functions && count > 0)
            functions[--count]();
    }
}
