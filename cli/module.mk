bin_PROGRAMS += cli/swage
cli_swage_CPPFLAGS = $(AM_CPPFLAGS) $(CJSON_CFLAGS) $(ZLIB_CFLAGS)
cli_swage_LDADD = libswage.la $(CJSON_LIBS) $(ZLIB_LIBS) -lm
cli_swage_LDFLAGS = $(RELATIVE_RPATH)

cli_swage_SOURCES = cli/cli.h cli/main.c
cli_swage_SOURCES += cli/arguments.c cli/messages.c cli/output.c cli/settings.c
cli_swage_SOURCES += cli/blas.c cli/blas.h cli/guard.c cli/guard.h

# A line for each subcommand.
cli_swage_SOURCES += cli/check_plugin.c cli/check/check.h cli/check/events.c
cli_swage_SOURCES += cli/check/form_factors.c
cli_swage_SOURCES += cli/cite.c
cli_swage_SOURCES += cli/config.c cli/config.h
cli_swage_SOURCES += cli/eval.c cli/contents.c cli/contents.h
cli_swage_SOURCES += cli/ff.c
cli_swage_SOURCES += cli/check_denominator.c
cli_swage_SOURCES += cli/fit.c cli/plot.c cli/python.c cli/python.h
cli_swage_SOURCES += cli/info/info.c cli/info/info.h cli/info/events.c cli/info/run.c
cli_swage_SOURCES += cli/info/census.c cli/info/census.h cli/info/lines.c cli/info/lines.h
cli_swage_SOURCES += cli/list.c cli/list_classes.c cli/list_classes.h
cli_swage_SOURCES += cli/manual.c
cli_swage_SOURCES += cli/merge.c
cli_swage_SOURCES += cli/new_plugin.c
cli_swage_SOURCES += cli/options.c
cli_swage_SOURCES += cli/predict.c cli/wcxf.c cli/wcxf.h
cli_swage_SOURCES += cli/rate.c
cli_swage_SOURCES += cli/reweight.c cli/progress.c cli/progress.h cli/weights.c cli/weights.h
cli_swage_SOURCES += cli/summary.c cli/summary.h
cli_swage_SOURCES += cli/files/child.c cli/files/child.h cli/files/ntuples.c cli/files/ntuples.h
cli_swage_SOURCES += cli/files/weights_file.c cli/files/weights_file.h
cli_swage_SOURCES += cli/files/survey.c cli/files/survey.h
