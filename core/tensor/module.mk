core_libcore_la_SOURCES += core/tensor/bins.h
core_libcore_la_SOURCES += core/tensor/layout.h
core_libcore_la_SOURCES += core/tensor/axis.h
core_libcore_la_SOURCES += core/tensor/factor.h
core_libcore_la_SOURCES += core/tensor/transform.h
