core_libcore_la_SOURCES += core/io/card/card.c core/io/card/card.h
core_libcore_la_SOURCES += core/io/card/header.c
core_libcore_la_SOURCES += core/io/card/histograms.c
core_libcore_la_SOURCES += core/io/card/node.c core/io/card/node.h
core_libcore_la_SOURCES += core/io/card/options.c
core_libcore_la_SOURCES += core/io/card/write.c
core_libcore_la_SOURCES += core/io/card/yaml_parse.c
core_libcore_la_SOURCES += core/io/card/yaml_tidy.c
