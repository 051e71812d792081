demodir = $(pkgdatadir)/demo
demo_SCRIPTS = share/demo/run
dist_demo_DATA = share/demo/README.md share/demo/card.yml share/demo/dst-tau-isgw2.hepmc.gz

samplesdir = $(pkgdatadir)/samples
dist_samples_DATA = share/samples/README.md share/samples/signal.dec
dist_samples_DATA += share/samples/belle2.root share/samples/lhcb.root share/samples/nanoaod.root

# The manual's pages keep their paths, so that their links hold. The pages link to files in share/
# too, so these are installed with them.
MANUAL = (cd '$(srcdir)' && find README.md CONTRIBUTING.md NEWS core docs include plugins \
	-name NEWS -o -name '*.md' -o -name '*.png' && \
	find COPYING share/cards share/examples -type f ! -name '*.gz' ! -name '*.pyc' ! -name '*.mk')

install-data-local:
	$(MANUAL) | while read -r page; do \
		$(MKDIR_P) '$(DESTDIR)$(docdir)'/"$$(dirname "$$page")" && \
		$(INSTALL_DATA) '$(srcdir)'/"$$page" '$(DESTDIR)$(docdir)'/"$$page" || exit; \
	done

uninstall-local:
	$(MANUAL) | while read -r page; do rm -f '$(DESTDIR)$(docdir)'/"$$page"; done

cardsdir = $(pkgdatadir)/cards
dist_cards_DATA = share/cards/lhcb-ntuple.yml

templatedir = $(pkgdatadir)/plugin-template
dist_template_DATA = share/plugin-template/Makefile share/plugin-template/README.md
dist_template_DATA += share/plugin-template/plugin.c share/plugin-template/test.c

examplesdir = $(pkgdatadir)/examples
dist_examples_DATA = share/examples/CMakeLists.txt share/examples/Makefile
dist_examples_DATA += share/examples/host.c share/examples/ratio.cc share/examples/reweight.c

examplefitdir = $(examplesdir)/fit
dist_examplefit_DATA = share/examples/fit/card.yml share/examples/fit/fit.yml
dist_examplefit_DATA += share/examples/fit/toys.py

examplerdstdir = $(examplesdir)/rdst
dist_examplerdst_DATA = share/examples/rdst/README.md share/examples/rdst/card.yml
dist_examplerdst_DATA += share/examples/rdst/fit.yml share/examples/rdst/inputs.py
dist_examplerdst_DATA += share/examples/rdst/prepare.py share/examples/rdst/with_pyhf.py
dist_examplerdst_DATA += share/examples/rdst/with_roofit.py share/examples/rdst/fit.png
# Its two small samples are those of the tests.
dist_examplerdst_DATA += tests/data/samples/dst-mu-cln.hepmc.gz
dist_examplerdst_DATA += tests/data/samples/dstst-mu-isgw2.hepmc.gz

examplepluginsdir = $(examplesdir)/plugins
dist_exampleplugins_DATA = share/examples/plugins/amplitude.c
dist_exampleplugins_DATA += share/examples/plugins/form_factor.c share/examples/plugins/rate.c
dist_exampleplugins_DATA += share/examples/plugins/transition.c

completiondir = $(datadir)/bash-completion/completions
dist_completion_DATA = share/completion/swage

# The man page is made from --help, so that the two cannot disagree.
EXTRA_DIST += share/man/from-help.sh
if CAN_RUN
nodist_man_MANS = share/man/swage.1
CLEANFILES += share/man/swage.1
share/man/swage.1: share/man/from-help.sh cli/swage$(EXEEXT)
	$(AM_V_GEN)$(MKDIR_P) share/man && \
		$(SHELL) $(srcdir)/share/man/from-help.sh cli/swage$(EXEEXT) >$@.tmp && mv $@.tmp $@
endif
