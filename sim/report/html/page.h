/* One self-contained HTML page, with no scripts and nothing to fetch. All text is escaped here. */
#pragma once

#include "sim/report/html/plot.h"

typedef struct {
    GString *html;
    bool draws;
    int undrawn;
    bool is_of_proxy; /* while it is set, the titles of figures say so */
} Page;

/* Begins the page with its answer. Without `draws`, figures have their data but no picture. */
Page page_begin(const char *title, const char *answer, bool draws);

/* Wraps text in an element, as in page_element(page, "h2", "Faults"). */
void page_element(Page *page, const char *tag, const char *text);

/* A labelled line. Takes over `text`; NULL adds nothing. */
void page_fact(Page *page, const char *label, char *text);

/* Finishes the plot, and offers it as SVG and its rows as CSV under the file name `name`. */
void page_figure(Page *page, const char *name, const char *title, const char *caption, Plot *plot,
                 const Dataset *rows);

/* A folded section of preformatted text. */
void page_details(Page *page, const char *title, const char *text);

/* The finished HTML, which the caller frees. */
char *page_end(Page *page);
