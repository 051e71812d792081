demodir = $(pkgdatadir)/demo
demo_SCRIPTS = share/demo/run
dist_demo_DATA = share/demo/README.md share/demo/card.yml share/demo/dst-tau-isgw2.hepmc.gz

templatedir = $(pkgdatadir)/plugin-template
dist_template_DATA = share/plugin-template/Makefile share/plugin-template/README.md
dist_template_DATA += share/plugin-template/plugin.c share/plugin-template/test.c

examplesdir = $(pkgdatadir)/examples
dist_examples_DATA = share/examples/CMakeLists.txt share/examples/Makefile
dist_examples_DATA += share/examples/host.c share/examples/ratio.cc share/examples/reweight.c

examplepluginsdir = $(examplesdir)/plugins
dist_exampleplugins_DATA = share/examples/plugins/amplitude.c
dist_exampleplugins_DATA += share/examples/plugins/form_factor.c share/examples/plugins/rate.c
