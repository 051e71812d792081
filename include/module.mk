pkginclude_HEADERS =
pkginclude_HEADERS += include/swage/base.h
pkginclude_HEADERS += include/swage/batch.h
pkginclude_HEADERS += include/swage/cards.h
pkginclude_HEADERS += include/swage/density.h
pkginclude_HEADERS += include/swage/decay_files.h
pkginclude_HEADERS += include/swage/files.h
pkginclude_HEADERS += include/swage/histogram.h
pkginclude_HEADERS += include/swage/options.h
pkginclude_HEADERS += include/swage/particles.h
pkginclude_HEADERS += include/swage/plugin.h
pkginclude_HEADERS += include/swage/point.h
pkginclude_HEADERS += include/swage/rates.h
pkginclude_HEADERS += include/swage/reader.h
pkginclude_HEADERS += include/swage/reweight.h
pkginclude_HEADERS += include/swage/run.h
pkginclude_HEADERS += include/swage/sheet.h
pkginclude_HEADERS += include/swage/swage.h
pkginclude_HEADERS += include/swage/table.h
pkginclude_HEADERS += include/swage/template.h
pkginclude_HEADERS += include/swage/theory.h
pkginclude_HEADERS += include/swage/vector.h

# Headers for programs that use ROOT. The library itself does not.
rootheadersdir = $(pkgincludedir)/root
rootheaders_HEADERS = include/swage/root/dataframe.hh

# Hammer's interface: off every search path, so that it stands in for Hammer only when asked to.
hammerdir = $(pkgincludedir)/compat/Hammer
hammer_HEADERS = include/Hammer/Exceptions.hh include/Hammer/Hammer.hh include/Hammer/IndexTypes.hh
hammer_HEADERS += include/Hammer/Particle.hh include/Hammer/Process.hh
hammer_HEADERS += include/Hammer/Particle.fhh include/Hammer/SettingsHandler.hh
hammerconfigdir = $(pkgincludedir)/compat/Hammer/Config
hammerconfig_HEADERS = include/Hammer/Config/HammerConfig.hh
hammerdetaildir = $(pkgincludedir)/compat/Hammer/Detail
hammerdetail_HEADERS = include/Hammer/Detail/Calls.hh include/Hammer/Detail/Events.hh
hammerdetail_HEADERS += include/Hammer/Detail/Histograms.hh include/Hammer/Detail/Parameters.hh
hammerdetail_HEADERS += include/Hammer/Detail/Rates.hh include/Hammer/Detail/Records.hh
hammerdetail_HEADERS += include/Hammer/Detail/RootHistograms.hh include/Hammer/Detail/Session.hh
hammerdetail_HEADERS += include/Hammer/Detail/Specializations.hh include/Hammer/Detail/Values.hh
hammerdetail_HEADERS += include/Hammer/Detail/Version1.hh
hammermathdir = $(pkgincludedir)/compat/Hammer/Math
hammermath_HEADERS = include/Hammer/Math/FourMomentum.hh
hammermath_HEADERS += include/Hammer/Math/Constants.hh include/Hammer/Math/Units.hh
hammertoolsdir = $(pkgincludedir)/compat/Hammer/Tools
hammertools_HEADERS = include/Hammer/Tools/HammerRoot.hh include/Hammer/Tools/IOTypes.hh
hammertools_HEADERS += include/Hammer/Tools/Logging.hh include/Hammer/Tools/Pdg.hh
hammertools_HEADERS += include/Hammer/Tools/Pdg.fhh
