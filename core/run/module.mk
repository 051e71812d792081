core_libcore_la_SOURCES += core/run/histogram.h
core_libcore_la_SOURCES += core/run/batch.h
core_libcore_la_SOURCES += core/run/factors.h
core_libcore_la_SOURCES += core/run/rates.h
core_libcore_la_SOURCES += core/run/run.h
core_libcore_la_SOURCES += core/run/switches.h
