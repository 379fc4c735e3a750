"""Sphinx's settings for the book. `python start.py book` gathers its pages and builds it."""

project = html_title = "fishlib"
author = "the fishlib authors"
copyright = "the fishlib authors. Text: CC BY-SA 4.0, following the lectures of Gunnar Stefansson"
# githubpages tells that host to serve the folders whose names start with an underscore.
extensions = ["myst_nb", "sphinx-mathjax-offline", "sphinx.ext.githubpages"]
html_theme = "sphinx_book_theme"
html_theme_options = {
    "use_download_button": False,
    "use_fullscreen_button": False,
    "navbar_persistent": [],
    "pygments_light_style": "a11y-high-contrast-light",
    "pygments_dark_style": "a11y-high-contrast-dark",
}
html_context = {"default_mode": "auto"}
html_copy_source = False
html_show_search_summary = False  # a page on disk may not read the others
nb_execution_mode = "off"  # the stored outputs are tested
nb_code_prompt_show = "Show the code"
nb_code_prompt_hide = "Hide the code"
myst_enable_extensions = ["dollarmath", "amsmath"]
myst_dmath_double_inline = True
myst_heading_anchors = 3
html_static_path = ["book.css"]
# The build copies the others from tools/site/static.
html_css_files = ["sliders.css", "book.css"]
html_js_files = ["sliders.js", "numbers.js", "storage.js", "exercises.js", "reading.js"]
html_js_files += ["mastery.js", "versions.js", "practice.js", "progress.js"]
