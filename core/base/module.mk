core_libcore_la_SOURCES += core/base/arena.c core/base/arena.h
core_libcore_la_SOURCES += core/base/array.c core/base/array.h
core_libcore_la_SOURCES += core/base/error.c core/base/error.h
core_libcore_la_SOURCES += core/base/map.c core/base/map.h
core_libcore_la_SOURCES += core/base/nearest.c core/base/nearest.h
core_libcore_la_SOURCES += core/base/number.h
core_libcore_la_SOURCES += core/base/text.c core/base/text.h
