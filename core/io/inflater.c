/* zlib always reads the header of a member, since it checks it more closely than ISA-L. With ISA-L,
 * that library then takes the compressed blocks and the trailer, several times faster. */
#include "io/inflater.h"

#include <stdlib.h>
#define ZLIB_CONST
#include <zlib.h>
#ifdef SWG_HAVE_ISAL
#include <isa-l/igzip_lib.h>
#endif

enum {
    GZIP_ONLY = 16 + MAX_WBITS,
    BEFORE_A_BLOCK = 128 /* in zlib's data_type */
};

struct swg_inflater {
    z_stream zlib;
#ifdef SWG_HAVE_ISAL
    bool in_blocks;
    struct inflate_state isal;
#endif
};

swg_inflater *swg_inflater_new(void) {
    swg_inflater *inflater = calloc(1, sizeof *inflater);
    if (inflater && inflateInit2(&inflater->zlib, GZIP_ONLY) != Z_OK) {
        free(inflater);
        return NULL;
    }
    return inflater;
}

void swg_inflater_free(swg_inflater *inflater) {
    if (inflater)
        inflateEnd(&inflater->zlib);
    free(inflater);
}

static swg_inflate_result run_zlib(z_stream *z, int flush, swg_inflation *io, const char **reason) {
    z->next_in = io->in;
    z->avail_in = (uInt)io->in_left;
    z->next_out = io->out;
    z->avail_out = (uInt)io->out_left;
    const int result = inflate(z, flush);
    *io = (swg_inflation){z->next_in, z->avail_in, z->next_out, z->avail_out};
    *reason = z->msg ? z->msg : "no reason";
    switch (result) {
    case Z_OK:
        return SWG_INFLATE_GOES_ON;
    case Z_STREAM_END:
        inflateReset(z);
        return SWG_INFLATE_MEMBER_ENDS;
    case Z_BUF_ERROR:
        return SWG_INFLATE_STARVED;
    case Z_MEM_ERROR:
        return SWG_INFLATE_NO_MEMORY;
    default:
        return SWG_INFLATE_DAMAGED;
    }
}

#ifdef SWG_HAVE_ISAL

static const char *reason_of(int code) {
    switch (code) {
    case ISAL_INVALID_BLOCK:
        return "invalid block";
    case ISAL_INVALID_SYMBOL:
        return "invalid literal/length code";
    case ISAL_INVALID_LOOKBACK:
        return "invalid distance too far back";
    case ISAL_INCORRECT_CHECKSUM:
        return "incorrect data check";
    default:
        return "no reason";
    }
}

static swg_inflate_result run_isal(swg_inflater *inflater, swg_inflation *io, const char **reason) {
    struct inflate_state *state = &inflater->isal;
    state->next_in = (uint8_t *)io->in;
    state->avail_in = (uint32_t)io->in_left;
    state->next_out = io->out;
    state->avail_out = (uint32_t)io->out_left;
    const int code = isal_inflate(state);
    const bool moved = state->avail_in != io->in_left || state->avail_out != io->out_left;
    *io = (swg_inflation){state->next_in, state->avail_in, state->next_out, state->avail_out};
    *reason = reason_of(code);
    if (code < 0)
        return SWG_INFLATE_DAMAGED;
    if (state->block_state != ISAL_BLOCK_FINISH)
        return moved ? SWG_INFLATE_GOES_ON : SWG_INFLATE_STARVED;
    inflater->in_blocks = false;
    inflateReset(&inflater->zlib);
    return SWG_INFLATE_MEMBER_ENDS;
}

swg_inflate_result swg_inflate(swg_inflater *inflater, swg_inflation *io, const char **reason) {
    if (inflater->in_blocks)
        return run_isal(inflater, io, reason);
    const swg_inflate_result result = run_zlib(&inflater->zlib, Z_BLOCK, io, reason);
    if (result == SWG_INFLATE_GOES_ON && inflater->zlib.data_type & BEFORE_A_BLOCK) {
        isal_inflate_init(&inflater->isal);
        inflater->isal.crc_flag = ISAL_GZIP_NO_HDR_VER;
        inflater->in_blocks = true;
    }
    return result;
}

#else

swg_inflate_result swg_inflate(swg_inflater *inflater, swg_inflation *io, const char **reason) {
    return run_zlib(&inflater->zlib, Z_NO_FLUSH, io, reason);
}

#endif
