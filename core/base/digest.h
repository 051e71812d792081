/* A digest of bytes, which tells whether two contents are the same. */
#ifndef SWG_DIGEST_H
#define SWG_DIGEST_H

#include <stddef.h>
#include <stdint.h>

/* XXH64 with seed 0, as `xxhsum` prints it. Start from {0}; it does not matter how the bytes are
 * divided among the calls. */
typedef struct swg_digest {
    uint64_t size, lanes[4];
    unsigned char rest[32];
} swg_digest;

void swg_digest_add(swg_digest *digest, const void *bytes, size_t n);
uint64_t swg_digest_value(const swg_digest *digest);

#endif
