#include "sim/report/html/page.h"

#include "sim/base/text.h"
#include "sim/report/csv.h"

#include <string.h>

static const char STYLE[] =
    "body{font:16px/1.5 "
    "system-ui,sans-serif;color:#1c2128;background:#fff;max-width:56rem;margin:2rem auto;padding:0 "
    "1rem}"
    "header p{color:#57606a;margin:0}h1{font-size:1.55rem;line-height:1.3;margin:.3rem 0 1.4rem}"
    "h2{font-size:1.15rem;margin:2.2rem 0 .4rem}figure{margin:0}figure svg{width:100%;height:auto}"
    "figcaption{color:#57606a;font-size:.9rem}a{color:#0072b2;margin-left:.6rem;white-space:nowrap}"
    "dl{display:grid;grid-template-columns:7rem 1fr;margin:.15rem "
    "0}dt{color:#57606a}dd{margin:0;overflow-wrap:anywhere}"
    "pre{background:#f6f8fa;padding:1rem;white-space:pre-wrap;font-size:.85rem}details{margin-top:"
    "1.5rem}"
    "footer{color:#57606a;font-size:.85rem;margin-top:2rem}@media "
    "print{a,details{display:none}figure{break-inside:avoid}}";

void page_element(Page *page, const char *tag, const char *text)
{
    g_autofree char *printable = text_printable(text);
    g_autofree char *escaped = g_markup_escape_text(printable, -1);
    g_string_append_printf(page->html, "<%s>%s</%s>\n", tag, escaped, tag);
}

Page page_begin(const char *title, const char *answer, bool draws)
{
    Page page = {.html = g_string_new(
                     "<!DOCTYPE html>\n<html lang=\"en\">\n<head>\n<meta charset=\"utf-8\">\n"
                     "<meta name=\"viewport\" content=\"width=device-width\">\n<link rel=\"icon\" "
                     "href=\"data:,\">\n"),
                 .draws = draws};
    page_element(&page, "title", title);
    g_string_append_printf(page.html, "<style>%s</style>\n</head>\n<body>\n<header>\n", STYLE);
    page_element(&page, "p", title);
    page_element(&page, "h1", answer);
    g_string_append(page.html, "</header>\n");
    return page;
}

void page_fact(Page *page, const char *label, char *text)
{
    if (!text)
        return;
    g_string_append(page->html, "<dl>");
    page_element(page, "dt", label);
    page_element(page, "dd", text);
    g_string_append(page->html, "</dl>\n");
    g_free(text);
}

static void offer(Page *page, const char *name, const char *extension, const char *type,
                  const char *content)
{
    g_autofree char *encoded = g_base64_encode((const guchar *)content, strlen(content));
    g_autofree char *upper = g_ascii_strup(extension, -1);
    g_string_append_printf(page->html,
                           "<a download=\"%s.%s\" href=\"data:%s;base64,%s\">Save %s</a>\n", name,
                           extension, type, encoded, upper);
}

void page_figure(Page *page, const char *name, const char *title, const char *caption, Plot *plot,
                 const Dataset *rows)
{
    g_autofree char *svg = plot_finish(plot, page->draws);
    g_autofree char *csv = csv_of(rows);
    page->undrawn += svg == NULL;
    g_autofree char *heading = g_strconcat(title, page->is_of_proxy ? ", on the proxy" : "", NULL);
    page_element(page, "h2", heading);
    g_string_append_printf(page->html, "<figure id=\"%s\">\n%s<figcaption>\n", name,
                           svg ? svg : "<p>gnuplot could not draw this figure.</p>\n");
    page_element(page, "span", caption);
    if (svg)
        offer(page, name, "svg", "image/svg+xml", svg);
    offer(page, name, "csv", "text/csv", csv);
    g_string_append(page->html, "</figcaption>\n</figure>\n");
}

void page_details(Page *page, const char *title, const char *text)
{
    g_string_append(page->html, "<details>");
    page_element(page, "summary", title);
    page_element(page, "pre", text);
    g_string_append(page->html, "</details>\n");
}

char *page_end(Page *page)
{
    page_element(page, "footer", "Made by exafault " EXAFAULT_VERSION);
    return g_string_free(g_string_append(page->html, "</body>\n</html>\n"), false);
}
