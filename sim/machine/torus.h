/* The routes and link names that SimGrid gives a platform of one plain torus, worked out without
 * loading it. SimGrid takes 10 KB for each host of a five-dimensional one. */
#pragma once

#include "sim/machine/machine.h"

typedef struct {
    const HostGroup *hosts;
    LinkKind link, loopback;
    int links_per_host;
    bool is_duplex;
} Torus;

/* False if its platform is or has anything else, or if it has weak links. The platform must outlive
 * the torus. */
bool torus_of_machine(const Machine *machine, Torus *torus);

/* Links are numbered from 0, with `links_per_host` for each host. */
const LinkKind *torus_link_kind(const Torus *torus, int link);
char *torus_link_name(const Torus *torus, int link);

/* Fills an array of int with the links of a route. */
void torus_route(const Torus *torus, int from_host, int to_host, GArray *links);
