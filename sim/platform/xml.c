#include "sim/platform/xml.h"

#include "sim/base/text.h"

#include <libxml/parser.h>
#include <math.h>
#include <stdint.h>
#include <string.h>

/* Stops at the first declared entity: none is needed, and SimGrid would not read it. */
static void refuse_entity(void *context, const xmlChar *name, int type, const xmlChar *public_id,
                          const xmlChar *system_id, xmlChar *content)
{
    (void)type, (void)public_id, (void)system_id, (void)content;
    xmlParserCtxt *parser = context;
    GError **error = parser->_private;
    if (!*error)
        error_set(error, EXIT_BAD_INPUT, "%d: the entity '%s' is not expanded; write out its text",
                  parser->input->line, (const char *)name);
    xmlStopParser(parser);
}

#if LIBXML_VERSION >= 21200
typedef const xmlError Problem;
#else
typedef xmlError Problem;
#endif

static void keep_first_error(void *context, Problem *problem)
{
    GError **error = ((xmlParserCtxt *)context)->_private;
    g_autofree char *message = g_strchomp(g_strdup(problem->message ? problem->message : ""));
    if (!*error && problem->level >= XML_ERR_ERROR)
        error_set(error, EXIT_BAD_INPUT, "%d: not well-formed XML: %s", problem->line, message);
}

xmlDoc *xml_parse(const char *name, const char *text, GError **error)
{
    g_autoptr(GError) problem = NULL;
    /* The text is decoded already, and blanks before the declaration would be an error. */
    g_autofree char *body = g_strdup(text);
    char *declaration = body + strspn(body, " \t\n");
    const char *end = g_str_has_prefix(declaration, "<?xml ") ? strstr(declaration, "?>") : NULL;
    for (; end && declaration < end + 2; declaration++)
        *declaration = *declaration == '\n' ? '\n' : ' ';
    xmlParserCtxt *parser = xmlNewParserCtxt();
    parser->_private = &problem;
    parser->sax->entityDecl = refuse_entity;
    parser->sax->serror = keep_first_error;
    xmlDoc *document = xmlCtxtReadMemory(parser, body, (int)strlen(body), NULL, "UTF-8",
                                         XML_PARSE_NONET | XML_PARSE_BIG_LINES);
    xmlFreeParserCtxt(parser);
    if (problem || !document) {
        error_set(error, EXIT_BAD_INPUT, "%s:%s", name,
                  problem ? problem->message : " no XML in it");
        xmlFreeDoc(document);
        return NULL;
    }
    xmlFree((void *)(uintptr_t)document->URL);
    document->URL = xmlStrdup((const xmlChar *)name);
    return document;
}

bool xml_is(const xmlNode *element, const char *tag)
{
    return element->type == XML_ELEMENT_NODE && strcmp((const char *)element->name, tag) == 0;
}

bool xml_is_any(const xmlNode *element, const char *const *tags)
{
    return element->type == XML_ELEMENT_NODE && g_strv_contains(tags, (const char *)element->name);
}

bool xml_has(const xmlNode *element, const char *attribute, const char *value)
{
    return element->type == XML_ELEMENT_NODE && strcmp(xml_text(element, attribute), value) == 0;
}

const char *xml_get(const xmlNode *element, const char *attribute)
{
    for (const xmlAttr *found = element->properties; found; found = found->next)
        if (strcmp((const char *)found->name, attribute) == 0) {
            const xmlChar *value = found->children ? found->children->content : NULL;
            return value && *value ? (const char *)value : NULL;
        }
    return NULL;
}

const char *xml_text(const xmlNode *element, const char *attribute)
{
    const char *value = xml_get(element, attribute);
    return value ? value : "";
}

void xml_set(xmlNode *element, const char *attribute, const char *value)
{
    xmlSetProp(element, (const xmlChar *)attribute, (const xmlChar *)value);
}

void xml_unset(xmlNode *element, const char *attribute)
{
    xmlUnsetProp(element, (const xmlChar *)attribute);
}

void xml_remove(xmlNode *element)
{
    xmlUnlinkNode(element);
    xmlFreeNode(element);
}

char *xml_place(const xmlNode *element)
{
    return g_strdup_printf("%s:%ld", (const char *)element->doc->URL, xmlGetLineNo(element));
}

/* Word processors put in dashes, quotes and letters that look like the plain ones. Gives the first
 * such character in an attribute that a message quotes, or 0. */
static gunichar odd_character(const xmlNode *element, const char *message)
{
    for (const xmlAttr *attribute = element->properties; attribute; attribute = attribute->next) {
        const char *name = (const char *)attribute->name;
        g_autofree char *quoted = g_strconcat(g_str_equal(name, "value") ? "" : name, "=\"", NULL);
        bool is_name =
            g_strv_contains(WORDS("id", "src", "dst", "gw_src", "gw_dst", "up", "down"), name);
        for (const char *at = xml_text(element, name); *at && !is_name && strstr(message, quoted);
             at = g_utf8_offset_to_pointer(at, 1))
            if (g_utf8_get_char(at) > 0x7F && strstr(message, at))
                return g_utf8_get_char(at);
    }
    return 0;
}

void xml_error(const xmlNode *element, GError **error, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    g_autofree char *message = g_strdup_vprintf(format, arguments);
    va_end(arguments);
    g_autofree char *place = xml_place(element);
    gunichar odd = odd_character(element, message);
    g_autofree char *hint =
        odd ? g_strdup_printf("; it has the character U+%04X, so type it again in plain ASCII", odd)
            : NULL;
    error_set(error, EXIT_BAD_INPUT, "%s: %s%s", place, message, hint ? hint : "");
}

bool xml_quantity(const xmlNode *element, const char *name, const char *text, UnitKind kind,
                  double *value, GError **error)
{
    if (!text || !units_parse(kind, text, value))
        return XML_FAIL(element, error, "%s=\"%s\" needs a number and a known unit, such as %s",
                        name, text ? text : "", units_examples(kind));
    return true;
}

bool xml_whole(const xmlNode *element, const char *name, const char *text, int least, int *value,
               GError **error)
{
    double number = 0;
    if (!text || !text_to_number(text, &number) || number != floor(number) || number < least ||
        number > 1e9)
        return XML_FAIL(element, error, "%s=\"%s\" must be a whole number, at least %d", name,
                        text ? text : "", least);
    *value = (int)number;
    return true;
}
