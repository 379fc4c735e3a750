"""Sphinx's settings for the book. `python start.py book` gathers its pages and builds it."""

project = html_title = "fishlib"
author = "the fishlib authors"
copyright = "the fishlib authors. Text: CC BY-SA 4.0, following the lectures of Gunnar Stefansson"
extensions = ["myst_nb", "sphinx-mathjax-offline"]
html_theme = "sphinx_book_theme"
html_theme_options = {"use_download_button": False, "navbar_persistent": []}
html_copy_source = False
nb_execution_mode = "off"  # the stored outputs are tested
myst_enable_extensions = ["dollarmath", "amsmath"]
myst_dmath_double_inline = True
myst_heading_anchors = 3
html_static_path = html_css_files = ["book.css"]
