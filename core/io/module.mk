core_libcore_la_SOURCES += core/io/digest.c
core_libcore_la_SOURCES += core/io/output.c
core_libcore_la_SOURCES += core/io/provenance.c core/io/provenance.h
