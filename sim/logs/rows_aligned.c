/* Columns that blanks set apart, as sinfo, sacctmgr and `column -t` print them. */
#include "sim/logs/rows.h"

#include "sim/base/text.h"
#include "sim/logs/fields.h"

#include <string.h>

enum { MOST_COLUMNS = 200 };

/* A word, or a column's heading, by its bytes and by its characters. */
typedef struct {
    const char *text, *text_end;
    long start, end;
} Span;

static GArray *words_of(const char *line)
{
    GArray *words = g_array_new(false, false, sizeof(Span));
    Span word = {.text_end = line};
    for (const char *at = line; *(at += strspn(at, " ")); at = word.text_end) {
        long start = word.end + (at - word.text_end);
        size_t length = strcspn(at, " ");
        word = (Span){at, at + length, start, start + g_utf8_strlen(at, (gssize)length)};
        g_array_append_val(words, word);
    }
    return words;
}

static Span *span_at(const GArray *spans, guint i)
{
    return &g_array_index(spans, Span, i);
}

static char *text_between(const Span *first, const Span *last)
{
    return g_strndup(first->text, (gsize)(last->text_end - first->text));
}

static GPtrArray *texts_of(const char *line)
{
    g_autoptr(GArray) words = words_of(line);
    GPtrArray *texts = g_ptr_array_new_with_free_func(g_free);
    for (guint i = 0; i < words->len; i++)
        g_ptr_array_add(texts, text_between(span_at(words, i), span_at(words, i)));
    return texts;
}

/* The line of words without figures that is most like a header; -1 if none is. */
static int find_header(char **lines, HeaderTest test)
{
    int header = -1;
    int best = 1;
    for (int i = 0; i < ROWS_PREAMBLE && lines[i] && lines[i + 1]; i++) {
        g_autoptr(GPtrArray) own = texts_of(lines[i]);
        g_autoptr(GPtrArray) next = texts_of(lines[i + 1]);
        if (own->len < 2 || own->len > MOST_COLUMNS || rows_have_figures(own) ||
            rows_is_rule(lines[i]))
            continue;
        int score = 2 * test.holds(own, test.context) + (strstr(lines[i], "  ") != NULL) +
                    2 * (rows_is_rule(lines[i + 1]) || rows_have_figures(next));
        header = score > best ? i : header;
        best = MAX(best, score);
    }
    return header;
}

/* One blank joins the words of a name, except in capitals or where no column is aligned. */
static GArray *find_headings(const char *header, bool is_aligned)
{
    g_autofree char *capitals = g_ascii_strup(header, -1);
    bool joins = is_aligned && strcmp(capitals, header) != 0;
    GArray *words = words_of(header);
    for (guint i = words->len - 1; joins && i > 0; i--)
        if (span_at(words, i)->start == span_at(words, i - 1)->end + 1) {
            span_at(words, i - 1)->end = span_at(words, i)->end;
            g_array_remove_index(words, i);
        }
    return words;
}

/* The heading that a word overlaps most, or else the nearest. `overlap` is below 1 in that case. */
static guint nearest_heading(const GArray *headings, const Span *word, long *overlap)
{
    guint best = 0;
    *overlap = G_MINLONG;
    for (guint i = 0; i < headings->len; i++) {
        const Span *heading = span_at(headings, i);
        long own = MIN(heading->end, word->end) - MAX(heading->start, word->start);
        best = own > *overlap ? i : best;
        *overlap = MAX(*overlap, own);
    }
    return best;
}

static bool is_clock(const Span *word)
{
    g_autofree char *text = text_between(word, word);
    return field_kind(text) == FIELD_CLOCK || text_find_word(WORDS("am", "pm"), text) >= 0;
}

/* A word under no heading goes with a word that is one blank away. Without alignment the words take
 * the columns in turn, but a date keeps its time of day and the last column takes the rest. */
static guint column_of(const GArray *headings, bool is_aligned, const GArray *words, guint i,
                       guint before)
{
    const Span *word = span_at(words, i);
    if (!is_aligned)
        return i == 0 ? 0
                      : MIN(before + !(is_clock(word) && words->len > headings->len),
                            headings->len - 1);
    long overlap = 0;
    guint column = nearest_heading(headings, word, &overlap);
    if (overlap < 1 && i > 0 && word->start == word[-1].end + 1)
        return before;
    for (guint next = i + 1; overlap < 1 && next < words->len &&
                             span_at(words, next)->start == span_at(words, next - 1)->end + 1;
         next++)
        column = nearest_heading(headings, span_at(words, next), &overlap);
    return MAX(column, before);
}

static GPtrArray *split(const char *line, const GArray *headings, bool is_aligned)
{
    g_autoptr(GArray) words = words_of(line);
    GPtrArray *fields = g_ptr_array_new_with_free_func(g_free);
    guint column = 0;
    for (guint i = 0, first = 0; i <= words->len && words->len > 0; i++) {
        guint own =
            i < words->len ? column_of(headings, is_aligned, words, i, column) : headings->len;
        if (own != column && i > 0) {
            g_ptr_array_add(fields, text_between(span_at(words, first), span_at(words, i - 1)));
            first = i;
        }
        for (column = own; fields->len < column;)
            g_ptr_array_add(fields, g_strdup(""));
    }
    return fields;
}

void rows_read_aligned(Rows *rows, const char *text, HeaderTest test)
{
    g_auto(GStrv) pieces = g_strsplit(text, "\u00A0", -1); /* the blank of a web page */
    g_autofree char *plain = g_strjoinv(" ", pieces);
    g_auto(GStrv) lines = g_strsplit(plain, "\n", -1);
    int header = find_header(lines, test);
    if (header < 0)
        return;
    char *names = g_strchomp(lines[header]);
    bool has_rule = rows_is_rule(lines[header + 1]) && strchr(g_strchomp(lines[header + 1]), ' ');
    bool is_aligned = has_rule || strstr(names, "  ");
    if (*names == '#')
        *names = ' ';
    g_autoptr(GArray) headings =
        has_rule ? words_of(lines[header + 1]) : find_headings(names, is_aligned);
    if (headings->len > MOST_COLUMNS)
        return;
    g_ptr_array_extend_and_steal(rows->columns, split(names, headings, is_aligned));
    int comments = 0;
    int first_comment = 0;
    for (int i = header + 1; lines[i]; i++) {
        if (lines[i][0] == '#' && !g_ascii_isdigit(lines[i][1]))
            first_comment = comments++ == 0 ? i + 1 : first_comment;
        else if (*g_strchomp(lines[i]) && !rows_is_rule(lines[i]))
            rows_append(rows, i + 1, split(lines[i], headings, is_aligned));
    }
    rows_note_skipped(rows, header, "above the header", 1);
    rows_note_skipped(rows, comments, "of comment, which begin with '#'", first_comment);
}
