/* XXH64, from Yann Collet's specification of xxHash. */
#include "base/digest.h"

#include <string.h>

#include "base/system.h"

static const uint64_t P1 = 0x9E3779B185EBCA87U, P2 = 0xC2B2AE3D27D4EB4FU, P3 = 0x165667B19E3779F9U,
                      P4 = 0x85EBCA77C2B2AE63U, P5 = 0x27D4EB2F165667C5U;

enum { STRIPE = 32 };

static uint64_t rotate(uint64_t x, int bits) { return x << bits | x >> (64 - bits); }
static uint64_t mix(uint64_t lane, uint64_t word) { return rotate(lane + word * P2, 31) * P1; }

static uint64_t word_at(const unsigned char *at, size_t size) {
    uint64_t word = 0;
    memcpy(&word, at, size);
    return swg_from_little_endian(word);
}

static void add_stripes(uint64_t lanes[4], const unsigned char *at, size_t n) {
    uint64_t a = lanes[0], b = lanes[1], c = lanes[2], d = lanes[3];
    for (; n; n--, at += STRIPE) {
        a = mix(a, word_at(at, 8));
        b = mix(b, word_at(at + 8, 8));
        c = mix(c, word_at(at + 16, 8));
        d = mix(d, word_at(at + 24, 8));
    }
    memcpy(lanes, (uint64_t[]){a, b, c, d}, 4 * sizeof *lanes);
}

void swg_digest_add(swg_digest *digest, const void *bytes, size_t n) {
    if (!n)
        return;
    if (!digest->size)
        *digest = (swg_digest){.lanes = {P1 + P2, P2, 0, -P1}};
    const unsigned char *at = bytes;
    const size_t held = digest->size % STRIPE;
    digest->size += n;
    if (held) {
        const size_t taken = n < STRIPE - held ? n : STRIPE - held;
        memcpy(digest->rest + held, at, taken);
        if (held + taken < STRIPE)
            return;
        add_stripes(digest->lanes, digest->rest, 1);
        at += taken;
        n -= taken;
    }
    add_stripes(digest->lanes, at, n / STRIPE);
    memcpy(digest->rest, at + n - n % STRIPE, n % STRIPE);
}

uint64_t swg_digest_value(const swg_digest *digest) {
    const uint64_t *lanes = digest->lanes;
    uint64_t h = P5;
    if (digest->size >= STRIPE) {
        h = rotate(lanes[0], 1) + rotate(lanes[1], 7) + rotate(lanes[2], 12) + rotate(lanes[3], 18);
        for (int i = 0; i < 4; i++)
            h = (h ^ mix(0, lanes[i])) * P1 + P4;
    }
    h += digest->size;
    const unsigned char *at = digest->rest, *end = at + digest->size % STRIPE;
    for (; end - at >= 8; at += 8)
        h = rotate(h ^ mix(0, word_at(at, 8)), 27) * P1 + P4;
    for (; end - at >= 4; at += 4)
        h = rotate(h ^ word_at(at, 4) * P1, 23) * P2 + P3;
    for (; at < end; at++)
        h = rotate(h ^ *at * P5, 11) * P1;
    h = (h ^ h >> 33) * P2;
    h = (h ^ h >> 29) * P3;
    return h ^ h >> 32;
}
