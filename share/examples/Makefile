# Copy this folder, then:
#
#     PKG_CONFIG_PATH="$(swage config --pkgconfigdir)" make
CFLAGS ?= -O2 -Wall -Wextra
CXXFLAGS ?= -O2 -Wall -Wextra
SWAGE_CFLAGS := $(shell pkg-config --cflags swage)
SWAGE_LIBS := $(shell pkg-config --libs swage)

TARGETS = reweight ratio host plugins/amplitude.so plugins/form_factor.so plugins/rate.so

all: $(TARGETS)

reweight: reweight.c
	$(CC) -std=c11 $(SWAGE_CFLAGS) $(CFLAGS) -o $@ $< $(SWAGE_LIBS)

ratio: ratio.cc
	$(CXX) -std=c++17 $(SWAGE_CFLAGS) $(CXXFLAGS) -o $@ $< $(SWAGE_LIBS)

host: host.c
	$(CC) -std=c11 $(SWAGE_CFLAGS) $(CFLAGS) -o $@ $< -ldl

plugins/%.so: plugins/%.c
	$(CC) -std=c11 $(SWAGE_CFLAGS) $(CFLAGS) -fPIC -shared -o $@ $< -lm

clean:
	rm -f $(TARGETS)

.PHONY: all clean
