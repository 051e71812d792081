EXTRA_DIST += tests/install/conftest.py
EXTRA_DIST += tests/install/test_docs.py
EXTRA_DIST += tests/install/test_help_files.py tests/install/test_linking.py
EXTRA_DIST += tests/install/test_new_user.py tests/install/test_plugin_kit.py
EXTRA_DIST += tests/install/test_layers.py tests/install/test_old_programs.py
