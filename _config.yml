title: Staffing for profit
author: the callstaff contributors
copyright: "2026"
only_build_toc_files: true
exclude_patterns: [".*", "_build", "build", "lib", "tests", "**.ipynb_checkpoints"]

execute:
  execute_notebooks: force
  timeout: 600
  stderr_output: error

bibtex_bibfiles:
  - chapters/references.bib

parse:
  myst_enable_extensions: [amsmath, colon_fence, deflist, dollarmath, substitution]

sphinx:
  extra_extensions:
    - sphinx-mathjax-offline
    - sphinx.ext.autodoc
    - sphinx.ext.napoleon
  local_extensions:
    alt_text: _ext
    explorer: _ext
  config:
    bibtex_reference_style: author_year
    myst_heading_anchors: 3
    nb_render_markdown_format: myst
    html_theme_options:
      navbar_persistent: []  # otherwise the phone menu is dead and search appears twice
