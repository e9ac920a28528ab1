/* The map of the hosts that a run uses. */
#include "sim/base/text.h"
#include "sim/report/html/figures.h"

#include <math.h>

/* Cuts runs of hosts at the ends of the picture's rows. */
static Dataset *segments_of(const MachineMap *map, HostRole role)
{
    enum { MOST_SEGMENTS = 20000 };
    Dataset *rows = dataset_create();
    double columns = map->columns;
    for (int i = 0; i < map->run_counts[role]; i++) {
        double first = map->runs[role][i].first;
        double end = first + map->runs[role][i].count;
        while (first < end && rows->rows->len < MOST_SEGMENTS) {
            double count = fmin(end - first, columns - fmod(first, columns));
            dataset_add_row(rows);
            dataset_text(rows, "role", ROLE_WORDS[role]);
            dataset_count(rows, "first_host", first);
            dataset_count(rows, "hosts", count);
            dataset_count(rows, "column", fmod(first, columns));
            dataset_count(rows, "row", floor(first / columns));
            first += count;
        }
    }
    return rows;
}

/* Columns or rows in use. An axis has them in order, with one empty place for each gap. */
typedef struct {
    double first, end, drawn_at;
} Stretch;

static int compare_stretches(const void *left, const void *right)
{
    double a = ((const Stretch *)left)->first;
    double b = ((const Stretch *)right)->first;
    return (a > b) - (a < b);
}

/* Of segments, of which there must be some. Their lengths are 1 if `length` is NULL. */
static GArray *axis_create(const Dataset *segments, const char *start, const char *length)
{
    GArray *axis = g_array_new(false, false, sizeof(Stretch));
    for (guint i = 0; i < segments->rows->len; i++) {
        double first = dataset_number(segments, i, start);
        g_array_append_vals(
            axis, &(Stretch){first, first + (length ? dataset_number(segments, i, length) : 1), 0},
            1);
    }
    g_array_sort(axis, compare_stretches);
    Stretch *all = &g_array_index(axis, Stretch, 0);
    Stretch *last = all;
    for (const Stretch *next = all + 1; next < all + axis->len; next++) {
        if (next->first > last->end + 1) {
            last[1] =
                (Stretch){next->first, next->end, last->drawn_at + last->end - last->first + 1};
            last++;
        }
        last->end = fmax(last->end, next->end);
    }
    return g_array_set_size(axis, (guint)(last - all) + 1);
}

static double axis_position(const GArray *axis, double number)
{
    const Stretch *own = &g_array_index(axis, Stretch, axis->len - 1);
    while (own->first > number)
        own--;
    return own->drawn_at + number - own->first;
}

static double axis_length(const GArray *axis)
{
    return axis_position(axis, g_array_index(axis, Stretch, axis->len - 1).end);
}

static void label_axis(Plot *plot, const char *name, const GArray *axis, double most_labels)
{
    double step = ceil(axis_length(axis) / most_labels);
    double free_from = 0;
    plot_command(plot, "set %stics ()", name);
    for (guint i = 0; i < axis->len; i++) {
        const Stretch *own = &g_array_index(axis, Stretch, i);
        double offset = fmax(0, free_from - own->drawn_at);
        while (own->first + offset < own->end) {
            plot_command(plot, "set %stics add ('%.0f' %.0f+0.5)", name, own->first + offset,
                         own->drawn_at + offset);
            offset += step;
            free_from = own->drawn_at + offset;
        }
    }
}

static void add_boxes(Plot *plot, HostRole role, const Dataset *segments, const GArray *across,
                      const GArray *down)
{
    g_autoptr(Dataset) boxes = dataset_create();
    for (guint i = 0; i <= segments->rows->len; i++) {
        bool is_real = i < segments->rows->len; /* gnuplot refuses an empty block */
        dataset_add_row(boxes);
        dataset_real(boxes, "x",
                     is_real ? axis_position(across, dataset_number(segments, i, "column"))
                             : nan(""));
        dataset_real(boxes, "y",
                     is_real ? axis_position(down, dataset_number(segments, i, "row")) : nan(""));
        dataset_real(boxes, "hosts", is_real ? dataset_number(segments, i, "hosts") : nan(""));
    }
    plot_data(plot, ROLE_WORDS[role], boxes, WORDS("x", "y", "hosts"));
}

static Plot *draw_map(const MachineMap *map, const Dataset *rows)
{
    g_autoptr(GArray) across = axis_create(rows, "column", "hosts");
    g_autoptr(GArray) down = axis_create(rows, "row", NULL);
    double width = axis_length(across);
    double height = axis_length(down);
    double pixels = CLAMP(fmax(760 * height / width, 16 * height), 44, 500);
    Plot *plot = plot_create(860, 120 + (int)fmin(pixels, 60 * height));
    for (HostRole role = 0; role < ROLE_COUNT; role++) {
        g_autoptr(Dataset) segments = segments_of(map, role);
        add_boxes(plot, role, segments, across, down);
    }
    label_axis(plot, "x", across, 16);
    label_axis(plot, "y", down, pixels / 22);
    plot_command(plot,
                 "unset grid; set border 15; set key above horizontal; set xrange [0:%.0f]; set "
                 "yrange [%.0f:0]",
                 width, height);
    plot_command(
        plot,
        "set object rect from graph 0,0 to graph 1,1 behind fc rgb '#F3F4F6' fs solid noborder");
    plot_command(plot, "set xlabel 'host number modulo %d'; set ylabel 'row'", map->columns);
    plot_command(plot, "box = 'using 1:2:1:($1+$3):2:($2+1) with boxxyerror'; mark = 'using "
                       "($1+$3/2):($2+0.5) with points'");
    plot_command(plot, "plot $working @box lc rgb '#9CC7E4' title 'working', $spare @box ls 3 "
                       "title 'spare', $spare @mark ls 3 pt 5 notitle, "
                       "$failed @mark ls 2 pt 2 ps 1.6 lw 3 title 'fault'");
    return plot;
}

void figure_of_machine(Page *page, const MachineMap *map)
{
    g_autoptr(Dataset) rows = dataset_create();
    for (HostRole role = 0; role < ROLE_COUNT; role++) {
        g_autoptr(Dataset) segments = segments_of(map, role);
        dataset_append(rows, segments);
    }
    if (rows->rows->len > 0)
        page_figure(page, "machine", "In the machine",
                    "The platform's hosts in their order, without the columns and rows that the "
                    "job does not use. On a torus a row holds its first dimensions.",
                    draw_map(map, rows), rows);
}
