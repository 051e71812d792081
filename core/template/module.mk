core_libcore_la_SOURCES += core/template/evaluate.c
core_libcore_la_SOURCES += core/template/events.c
core_libcore_la_SOURCES += core/template/features.c
core_libcore_la_SOURCES += core/template/make.c
core_libcore_la_SOURCES += core/template/matrix.c
core_libcore_la_SOURCES += core/template/parts.c
core_libcore_la_SOURCES += core/template/reduce.c
core_libcore_la_SOURCES += core/template/template.h
