core_libcore_la_SOURCES += core/io/sheet/card_output.c core/io/sheet/output.h
core_libcore_la_SOURCES += core/io/sheet/collect.c core/io/sheet/collect.h
core_libcore_la_SOURCES += core/io/sheet/sheet.c
