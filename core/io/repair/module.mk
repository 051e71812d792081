core_libcore_la_SOURCES += core/io/repair/amplitudes.c
core_libcore_la_SOURCES += core/io/repair/record.c
core_libcore_la_SOURCES += core/io/repair/repair.h
core_libcore_la_SOURCES += core/io/repair/tree.c
