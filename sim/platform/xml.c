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

static void keep_first_error(void *context, xmlError *problem)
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

void xml_remove(xmlNode *element)
{
    xmlUnlinkNode(element);
    xmlFreeNode(element);
}

char *xml_place(const xmlNode *element)
{
    return g_strdup_printf("%s:%ld", (const char *)element->doc->URL, xmlGetLineNo(element));
}

void xml_error(const xmlNode *element, GError **error, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    g_autofree char *message = g_strdup_vprintf(format, arguments);
    va_end(arguments);
    g_autofree char *place = xml_place(element);
    error_set(error, EXIT_BAD_INPUT, "%s: %s", place, message);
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
