/* A host that loads the library at run time, asks for threads, and runs out of address space at
 * each point in turn. It must get a status every time. */
#define _POSIX_C_SOURCE 200809L
#include <dlfcn.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

#include <taumin.h>

/* glibc takes this out of each new thread's stack. */
__thread char thread_local_data[250000];

static long pages_in_use(void) {
    long pages;
    FILE *file = fopen("/proc/self/statm", "r");
    if (!file || fscanf(file, "%ld", &pages) != 1) abort();
    fclose(file);
    return pages;
}

#define LOAD(name) __typeof__(taumin_##name) *name; *(void **)&name = dlsym(library, "taumin_" #name)

int main(int count, char **arguments) {
    void *library = count == 2 ? dlopen(arguments[1], RTLD_NOW) : NULL;
    if (!library) return 1;
    LOAD(options_new);
    LOAD(options_set_threads);
    LOAD(lts_read_aut_memory);
    taumin_options *options;
    if (options_new(&options) || options_set_threads(options, 3)) return 1;

    /* The header announces enough for threads to start, and then the file turns out to be short. */
    const char text[] = "des (0,1000000,2)\n(0,a,1)\n";
    const long pages = pages_in_use();
    for (long spare = 0; spare < 400; spare++) {
        if (fork() == 0) {
            const rlim_t bytes = (rlim_t)((pages + spare) * sysconf(_SC_PAGESIZE));
            const struct rlimit limit = {bytes, bytes};
            taumin_lts *lts;
            if (setrlimit(RLIMIT_AS, &limit)) _exit(1);
            const taumin_status status = lts_read_aut_memory(text, sizeof text - 1, options, &lts);
            _exit(status != TAUMIN_ERROR_MALFORMED && status != TAUMIN_ERROR_OUT_OF_MEMORY);
        }
        int outcome;
        if (wait(&outcome) < 0 || outcome != 0) printf("%ld pages to spare: %#x\n", spare, outcome);
    }
    return 0;
}
