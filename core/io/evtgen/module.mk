core_libcore_la_SOURCES += core/io/evtgen/commands.c
core_libcore_la_SOURCES += core/io/evtgen/decay_files.c
core_libcore_la_SOURCES += core/io/evtgen/default_particles.c
core_libcore_la_SOURCES += core/io/evtgen/lines.c core/io/evtgen/reader.h
core_libcore_la_SOURCES += core/io/evtgen/match.c
core_libcore_la_SOURCES += core/io/evtgen/particles.c
core_libcore_la_SOURCES += core/io/evtgen/table.c core/io/evtgen/table.h
core_libcore_la_SOURCES += core/io/evtgen/words.c core/io/evtgen/words.h
