/* Helper threads leave the host's own cores as they were, and survive a host that forbids setting
 * them on pain of death, as systemd's `SystemCallFilter=~@resources` does. */
#define _GNU_SOURCE
#include <linux/filter.h>
#include <linux/seccomp.h>
#include <sched.h>
#include <stddef.h>
#include <sys/prctl.h>
#include <sys/syscall.h>

#include "check.h"

/* Long enough for threads to start. */
enum { LENGTH = 400000 };

static void reduce_on_two_threads(void) {
    taumin_lts *lts = make_chain(LENGTH);
    taumin_options *options = make_options();
    OK(taumin_options_set_threads(options, 2));
    taumin_result *result = make_result(lts, options);
    check_chain(result, LENGTH);
    taumin_result_free(result);
    taumin_options_free(options);
    taumin_lts_free(lts);
}

static void forbid_affinities(void) {
    struct sock_filter steps[] = {
        BPF_STMT(BPF_LD | BPF_W | BPF_ABS, offsetof(struct seccomp_data, nr)),
        BPF_JUMP(BPF_JMP | BPF_JEQ | BPF_K, SYS_sched_setaffinity, 0, 1),
        BPF_STMT(BPF_RET | BPF_K, SECCOMP_RET_KILL_PROCESS),
        BPF_STMT(BPF_RET | BPF_K, SECCOMP_RET_ALLOW),
    };
    const struct sock_fprog filter = {COUNT(steps), steps};
    CHECK(prctl(PR_SET_NO_NEW_PRIVS, 1, 0, 0, 0) == 0);
    CHECK(prctl(PR_SET_SECCOMP, SECCOMP_MODE_FILTER, &filter) == 0);
}

int main(void) {
    cpu_set_t before, after;
    CHECK(sched_getaffinity(0, sizeof before, &before) == 0);
    reduce_on_two_threads();
    CHECK(sched_getaffinity(0, sizeof after, &after) == 0);
    CHECK(CPU_EQUAL(&before, &after));

    forbid_affinities();
    reduce_on_two_threads();
    return 0;
}
