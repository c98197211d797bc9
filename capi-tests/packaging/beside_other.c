/* A program that links taumin and a second Rust static library. */
#include "../check.h"

bool other_catches_its_panic(void);

int main(void) {
    taumin_result *result;
    OK(taumin_reduce_consuming(make_chain(10), NULL, &result));
    CHECK(other_catches_its_panic());
    check_chain(result, 10);
    taumin_result_free(result);
    return 0;
}
