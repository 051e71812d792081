core_libcore_la_SOURCES += core/histogram/bin.c
core_libcore_la_SOURCES += core/histogram/definition.c
core_libcore_la_SOURCES += core/histogram/fill.c
core_libcore_la_SOURCES += core/histogram/histogram.h
core_libcore_la_SOURCES += core/histogram/project.c
core_libcore_la_SOURCES += core/histogram/query.c
core_libcore_la_SOURCES += core/histogram/series.c
core_libcore_la_SOURCES += core/histogram/settings.c
