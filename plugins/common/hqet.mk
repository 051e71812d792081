# Linked into each HQET module.
noinst_LTLIBRARIES += plugins/common/libhqet.la
plugins_common_libhqet_la_SOURCES = \
	plugins/common/hqet.c plugins/common/hqet.h \
	plugins/common/hqet_alpha_s.c plugins/common/hqet_alpha_s.h
