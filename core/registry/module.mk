core_libcore_la_SOURCES += core/registry/borrow.c core/registry/borrow.h
core_libcore_la_SOURCES += core/registry/describe.c
core_libcore_la_SOURCES += core/registry/loader.c
core_libcore_la_SOURCES += core/registry/models.c core/registry/models.h
core_libcore_la_SOURCES += core/registry/module.c
core_libcore_la_SOURCES += core/registry/registry.c core/registry/registry.h
core_libcore_la_SOURCES += core/registry/sets.c core/registry/sets.h
