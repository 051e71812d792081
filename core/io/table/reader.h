/* Tables that the caller's reader hands over in pieces. */
#ifndef SWG_READER_H
#define SWG_READER_H

#include <swage/reader.h>

#include "io/source.h"

extern const swg_source_kind swg_reader_kind;

/* Returns how much of the file of such a source has been cut. */
swg_stream_count swg_reader_so_far(const swg_source *source);

/* Whether the run has a reader, and `path` is an input for it. */
bool swg_is_for_reader(const swage_run *run, const char *path);

/* Returns the bytes of the file that such an input names, or 0 for a URL. */
uint64_t swg_table_file_size(const char *path);

/* Whether a ROOT or Parquet file has SWAGE_WEIGHTS_MARK. */
bool swg_is_weights_file(const char *path);

#endif
