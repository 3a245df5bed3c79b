"""The Sphinx manual."""

import logging
from importlib.metadata import version as installed

# A dependency of the theme turns on all logging, and `transitions` logs each trigger.
logging.getLogger("transitions").setLevel(logging.WARNING)

project = "etcs-spec"
release = installed("etcs-spec")
extensions = ["myst_parser", "etcs_trace.book"]
exclude_patterns = ["_build"]
myst_heading_anchors = 3
html_theme = "furo"
html_title = "etcs-spec"
html_show_copyright = False
