"""Tables on their way in and out: arrays, ROOT and Parquet files, and the files of weights."""
