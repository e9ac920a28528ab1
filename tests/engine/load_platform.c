/* load_platform FILE HOSTS: succeeds if SimGrid, with nothing of ours, finds that many hosts. */
#include <simgrid/engine.h>
#include <simgrid/host.h>
#include <stdlib.h>

int main(int argc, char **argv)
{
    simgrid_init(&argc, argv);
    if (argc != 3)
        return EXIT_FAILURE;
    simgrid_load_platform(argv[1]);
    return sg_host_count() == strtoul(argv[2], NULL, 10) ? EXIT_SUCCESS : EXIT_FAILURE;
}
