pkginclude_HEADERS = \
	include/swage/plugin.h \
	include/swage/vector.h
