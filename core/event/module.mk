core_libcore_la_SOURCES += core/event/observables.h
core_libcore_la_SOURCES += core/event/table.h
core_libcore_la_SOURCES += core/event/tree.h
core_libcore_la_SOURCES += core/event/vertex.h
