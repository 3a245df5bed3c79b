"""The Sphinx manual."""

from importlib.metadata import version as installed

project = "etcs-spec"
release = installed("etcs-spec")
extensions = ["myst_parser", "etcs_trace.book"]
exclude_patterns = ["_build"]
myst_heading_anchors = 3
html_theme = "furo"
html_title = "etcs-spec"
html_show_copyright = False
