EXTRA_DIST += tests/python/conftest.py tests/python/cluster_script.py tests/python/event_tables.py
EXTRA_DIST += tests/python/test_cluster.py tests/python/test_columns.py
EXTRA_DIST += tests/python/test_fit_and_plot.py tests/python/test_likelihood.py
EXTRA_DIST += tests/python/test_package.py tests/python/test_run.py tests/python/test_templates.py
EXTRA_DIST += tests/python/test_interruptions.py
EXTRA_DIST += tests/python/test_storage.py
EXTRA_DIST += tests/python/test_fit_inputs.py tests/python/test_fit_studies.py
EXTRA_DIST += tests/python/test_polynomials.py
