/* The formats beside .aut, and reading from a callback. */
#include "check.h"

static const char FSM[] = "n(2) Nat  \"4\" \"5\"\n---\n0\n1\n---\n1 2 \"tau\"\n2 2 \"a\"\n";

/* One state with a loop `a`, as mCRL2 writes it. */
static const unsigned char LTS[] = {
    0x00, 0x8b, 0xaf, 0x83, 0x08, 0x06, 0x9b, 0x18, 0x58, 0x99, 0x5b, 0x1b, 0x19, 0x59, 0x17, 0xdd,
    0x1c, 0x98, 0x5b, 0x9c, 0xda, 0x5d, 0x1a, 0x5b, 0xdb, 0x97, 0xdc, 0xde, 0x5c, 0xdd, 0x19, 0x5b,
    0x40, 0x27, 0x00, 0xc0, 0x30, 0x0c, 0x03, 0x00, 0x03, 0x0f, 0x19, 0x5b, 0x5c, 0x1d, 0x1e, 0x57,
    0xdb, 0x1a, 0x5c, 0xdd, 0x0f, 0x80, 0x29, 0x80, 0x16, 0x10, 0x05, 0x80, 0xa8, 0x2c, 0x6e, 0x89,
    0x2c, 0x80, 0x4c, 0x40, 0x48, 0xf1, 0xb1, 0xa5, 0xcd, 0xd1, 0x7d, 0x8d, 0xbd, 0xb9, 0xcd, 0xd1,
    0xc9, 0xd5, 0x8d, 0xd1, 0xbd, 0xc8, 0xf8, 0x0a, 0xb0, 0x05, 0x3a, 0x39, 0x30, 0xb7, 0x39, 0xb4,
    0xba, 0x34, 0xb7, 0xb7, 0x00, 0x5b, 0x00, 0x01, 0x14, 0x99, 0x58, 0x5b, 0x00, 0x17, 0x01, 0x94,
    0xdb, 0xdc, 0x9d, 0x12, 0x59, 0x00, 0x58, 0x60, 0x7a, 0x03, 0xab, 0x73, 0x23, 0x2b, 0x33, 0x4b,
    0x73, 0x2b, 0x22, 0xfb, 0x93, 0x2b, 0x0b, 0x60, 0x03, 0x20, 0x4a, 0x23, 0x0b, 0xa3, 0x0a, 0xb3,
    0x0b, 0x92, 0x4b, 0x20, 0x13, 0x56, 0x00, 0xc8, 0x2c, 0x6e, 0x8d, 0x2d, 0xed, 0xc0, 0x4d, 0xa0,
    0xab, 0x80, 0x18, 0xa8, 0xd2, 0xda, 0xca, 0xc8, 0x9a, 0xea, 0xd8, 0xe8, 0x82, 0xc6, 0xe8, 0x05,
    0x64, 0x36, 0x00, 0x03, 0xa0, 0x32, 0xb6, 0xb8, 0x3a, 0x3c, 0xa0, 0x00, 0x3b, 0x2c, 0x80, 0x1a,
    0xd2, 0xdc, 0xd2, 0xe8, 0xd2, 0xc2, 0xd8, 0xbe, 0xe6, 0xe8, 0xc2, 0xe8, 0xca, 0x01, 0x76, 0x03,
    0x80, 0x20, 0x00, 0x00, 0x00, 0x00, 0x00, 0x00,
};

static void check_and_free(taumin_text *text, const void *expected, size_t length) {
    CHECK(taumin_text_length(text) == length);
    CHECK(memcmp(taumin_text_data(text), expected, length) == 0);
    taumin_text_free(text);
}

static void a_quotient_goes_from_lts_to_lts(void) {
    taumin_lts *lts, *other;
    taumin_text *text;
    OK(taumin_lts_read_memory((const char *)LTS, sizeof LTS, TAUMIN_FORMAT_AUTO, NULL, &lts));
    taumin_result *result = make_result(lts, NULL);
    taumin_lts_free(lts);
    OK(taumin_result_write_memory(result, TAUMIN_FORMAT_LTS, NULL, &text));
    check_and_free(text, LTS, sizeof LTS);
    OK(taumin_result_write_file(result, "one.lts", TAUMIN_FORMAT_AUTO, NULL));
    taumin_result_free(result);

    FAILS(taumin_lts_read_aut_file("one.lts", NULL, &other), MALFORMED, "binary .lts");
    FAILS(taumin_lts_read_file("one.lts", TAUMIN_FORMAT_DOT, NULL, &other), UNSUPPORTED, "drawing");
    FAILS(taumin_lts_read_file("one.lts", 99, NULL, &other), INVALID_ARGUMENT, "format 99");
    OK(taumin_lts_read_file("one.lts", TAUMIN_FORMAT_LTS, NULL, &lts));
    OK(taumin_lts_write_file(lts, "one.lts", TAUMIN_FORMAT_FSM, NULL));
    taumin_lts_free(lts);
    OK(taumin_lts_read_file("one.lts", TAUMIN_FORMAT_AUTO, NULL, &lts));
    FAILS(taumin_lts_write_file(lts, "one.lts", TAUMIN_FORMAT_AUTO, NULL), UNSUPPORTED, "--lps");
    taumin_lts_free(lts);
}

static void state_labels_are_kept_on_request(void) {
    const char *expected[] = {"---\n---\n1 2 \"tau\"\n2 2 \"a\"\n", FSM};
    taumin_options *options;
    OK(taumin_options_new(&options));
    for (int keep = 0; keep < 2; keep++) {
        taumin_lts *lts;
        taumin_text *text;
        OK(taumin_options_set_state_labels(options, keep));
        OK(taumin_lts_read_memory(FSM, strlen(FSM), TAUMIN_FORMAT_AUTO, options, &lts));
        OK(taumin_lts_write_memory(lts, TAUMIN_FORMAT_FSM, NULL, &text));
        check_and_free(text, expected[keep], strlen(expected[keep]));
        taumin_lts_free(lts);
    }
    taumin_options_free(options);
}

typedef struct {
    size_t given;
    int at_end;
} stream;

static int one_byte(void *user_data, char *buffer, uint32_t capacity) {
    stream *input = user_data;
    CHECK(capacity > 0);
    if (input->given == sizeof LTS) return input->at_end;
    memcpy(buffer, LTS + input->given++, 1);
    return 1;
}

static void a_callback_gives_the_bytes(void) {
    taumin_lts *lts;
    stream whole = {0, 0}, failing = {0, -1}, boastful = {0, 1 << 30};
    OK(taumin_lts_read_stream(one_byte, &whole, NULL, TAUMIN_FORMAT_AUTO, NULL, &lts));
    CHECK(taumin_lts_transition_count(lts) == 1);
    taumin_lts_free(lts);
    FAILS(taumin_lts_read_stream(one_byte, &failing, "pipe", 0, NULL, &lts), IO, "pipe: cannot");
    FAILS(taumin_lts_read_stream(one_byte, &boastful, NULL, 0, NULL, &lts), IO, "cannot read");
    FAILS(taumin_lts_read_stream(NULL, NULL, NULL, 0, NULL, &lts), NULL_ARGUMENT, "callback");
    FAILS(taumin_lts_read_stream(one_byte, &whole, NULL, 0, NULL, NULL), NULL_ARGUMENT, "out");
    FAILS(taumin_options_set_state_labels(NULL, true), NULL_ARGUMENT, "options");
}

int main(void) {
    a_quotient_goes_from_lts_to_lts();
    state_labels_are_kept_on_request();
    a_callback_gives_the_bytes();
    return 0;
}
