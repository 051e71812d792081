# make, make check, make install, make uninstall, make clean
NAME = MyModel
CFLAGS ?= -O2 -g -Wall -Wextra

# A Swage that pkg-config finds comes first, and then the one that wrote this file.
PKG_CONFIG ?= pkg-config
SWAGE ?= $(or $(shell $(PKG_CONFIG) --variable=bindir swage 2>/dev/null),@bindir@)/swage
swage = $(shell '$(SWAGE)' config $(1))

# The user's folder. For all users: make install PLUGINDIR="$(swage config --plugindir)"
PLUGINDIR ?= $(or $(filter /%,$(XDG_DATA_HOME)),$(HOME)/.local/share)/swage/plugins

# A plugin needs Swage's headers, and not its library.
$(NAME).so: plugin.c
	$(CC) $(CPPFLAGS) $(call swage,--cflags) $(CFLAGS) -fPIC -fvisibility=hidden -shared \
		$(LDFLAGS) -Wl,--no-undefined -o $@ $^ -lm

test-plugin: test.c
	$(CC) $(CPPFLAGS) $(call swage,--cflags) $(CFLAGS) $(LDFLAGS) -o $@ $^ $(call swage,--libs) -lm

check: $(NAME).so test-plugin
	./test-plugin
	'$(SWAGE)' check-plugin $(NAME).so

install: $(NAME).so
	install -D -m 644 $< '$(DESTDIR)$(PLUGINDIR)/$<'

uninstall:
	rm -f '$(DESTDIR)$(PLUGINDIR)/$(NAME).so'

clean:
	rm -f $(NAME).so test-plugin

.PHONY: check install uninstall clean
