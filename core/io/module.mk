core_libcore_la_SOURCES += core/io/inflater.c core/io/inflater.h
core_libcore_la_SOURCES += core/io/output.c
core_libcore_la_SOURCES += core/io/protect.c
core_libcore_la_SOURCES += core/io/reweight.c
core_libcore_la_SOURCES += core/io/sink.c core/io/sink.h
core_libcore_la_SOURCES += core/io/source.c core/io/source.h
core_libcore_la_SOURCES += core/io/stream.c core/io/stream.h
core_libcore_la_SOURCES += core/io/tally.c core/io/tally.h
core_libcore_la_SOURCES += core/io/classes.c
include core/io/evtgen/module.mk
EXTRA_DIST += core/io/README.md
