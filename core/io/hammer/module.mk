core_libcore_la_SOURCES += core/io/hammer/flatbuffer.c core/io/hammer/flatbuffer.h
core_libcore_la_SOURCES += core/io/hammer/hammer.h
core_libcore_la_SOURCES += core/io/hammer/header.c
core_libcore_la_SOURCES += core/io/hammer/histogram.c
core_libcore_la_SOURCES += core/io/hammer/labels.c
core_libcore_la_SOURCES += core/io/hammer/tensor.c core/io/hammer/tensor.h
core_libcore_la_SOURCES += core/io/hammer/weights.c
core_libcore_la_SOURCES += core/io/hammer/bin.c core/io/hammer/terms.h
