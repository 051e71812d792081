core_libcore_la_SOURCES += core/io/hepmc/attributes.c core/io/hepmc/attributes.h
core_libcore_la_SOURCES += core/io/hepmc/event.c
core_libcore_la_SOURCES += core/io/hepmc/hepevt.c
core_libcore_la_SOURCES += core/io/hepmc/fields.h
core_libcore_la_SOURCES += core/io/hepmc/hepmc.c core/io/hepmc/hepmc.h
core_libcore_la_SOURCES += core/io/hepmc/weights.c
