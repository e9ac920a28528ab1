/* Reading a platform's XML, with errors that name the line. */
#pragma once

#include "sim/base/error.h"
#include "sim/platform/units.h"

#include <libxml/tree.h>

/* Parses UTF-8 text without touching the network, loading a DTD or expanding an entity. */
xmlDoc *xml_parse(const char *name, const char *text, GError **error);

/* True if the node is an element with this tag. */
bool xml_is(const xmlNode *element, const char *tag);
bool xml_is_any(const xmlNode *element, const char *const *tags);

/* True if it is an element whose attribute has this value. */
bool xml_has(const xmlNode *element, const char *attribute, const char *value);

/* Valid until the attribute changes; NULL if it is absent or empty. */
const char *xml_get(const xmlNode *element, const char *attribute);
const char *xml_text(const xmlNode *element, const char *attribute); /* "" in its place */
void xml_set(xmlNode *element, const char *attribute, const char *value);
void xml_unset(xmlNode *element, const char *attribute);

/* Unlinks and frees a node. */
void xml_remove(xmlNode *element);

/* "file:line" */
char *xml_place(const xmlNode *element);

/* Sets an error of bad input that begins with the element's place. */
void xml_error(const xmlNode *element, GError **error, const char *format, ...) G_GNUC_PRINTF(3, 4);
#define XML_FAIL(element, error, ...) (xml_error(element, error, __VA_ARGS__), false)

/* Parses `text`, the value of the attribute or property `name`. */
bool xml_quantity(const xmlNode *element, const char *name, const char *text, UnitKind kind,
                  double *value, GError **error);
bool xml_whole(const xmlNode *element, const char *name, const char *text, int least, int *value,
               GError **error);
