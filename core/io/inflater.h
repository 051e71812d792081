/* The decompression of gzip members: by ISA-L where the build has it, and by zlib otherwise. */
#ifndef SWG_INFLATER_H
#define SWG_INFLATER_H

#include "base/error.h"

typedef struct swg_inflater swg_inflater;

/* Input and output, which each call moves forward. Both lengths are below 4 GiB. */
typedef struct swg_inflation {
    const unsigned char *in;
    size_t in_left;
    unsigned char *out;
    size_t out_left;
} swg_inflation;

typedef enum swg_inflate_result {
    SWG_INFLATE_GOES_ON,
    SWG_INFLATE_MEMBER_ENDS, /* its checksum is right, and the next call starts a new member */
    SWG_INFLATE_STARVED,     /* nothing could be done without more input */
    SWG_INFLATE_DAMAGED,
    SWG_INFLATE_NO_MEMORY
} swg_inflate_result;

/* Returns NULL if there is no memory. */
swg_inflater *swg_inflater_new(void);
void swg_inflater_free(swg_inflater *inflater);

/* There must be room for output. For damaged data, `*reason` gets a constant text. */
swg_inflate_result swg_inflate(swg_inflater *inflater, swg_inflation *io, const char **reason);

#endif
