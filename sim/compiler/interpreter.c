/* Names the dynamic linker in a program that exafault-cc links, so that it can also be started by
 * itself, as build systems do with their tests. */
extern const char exafault_interpreter[];
__attribute__((section(".interp"), used, visibility("hidden"))) const char exafault_interpreter[] =
    EXAFAULT_INTERPRETER;
