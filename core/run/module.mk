core_libcore_la_SOURCES += core/run/intern.c
core_libcore_la_SOURCES += core/run/log.c core/run/log.h
core_libcore_la_SOURCES += core/run/names.c
core_libcore_la_SOURCES += core/run/provenance.c core/run/provenance.h
core_libcore_la_SOURCES += core/run/run.c core/run/run.h
core_libcore_la_SOURCES += core/run/switches.h
