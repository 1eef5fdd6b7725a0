# `make docs` builds the manual into site/, which opens from disk and loads nothing from a network.
site_name: polar-automata
strict: true  # every warning fails the build
exclude_docs: /hooks/

validation:
  omitted_files: warn
  absolute_links: warn
  unrecognized_links: warn
  anchors: warn

nav:
  - Home: index.md
  - Learn: [tutorial.md, player.md, tracing.md, model.md, paper.md]
  - Teach: [teaching.md, worksheets.md, lessons.md, drawing.md]
  - Measure: [sweeps.md, other-tools.md, words.md]
  - Go further: [cheapest.md, noise.md, decoders.md, 5g.md, hardware.md, extending.md, experiments.md]
  - Look up:
      - glossary.md
      - commands.md
      - options.md
      - api.md
      - reference.md
      - json.md
      - formats.md
      - performance.md
      - architecture.md

theme:
  name: material
  font: false
  features: [content.code.copy, navigation.footer, navigation.sections, navigation.top, search.highlight, toc.follow]
  palette:
    - media: "(prefers-color-scheme: light)"
      scheme: default
    - media: "(prefers-color-scheme: dark)"
      scheme: slate

extra_css: [site.css]
extra:
  polyfills: [iframe-worker.js]  # written by search_from_disk.py

hooks:
  - docs/hooks/home.py
  - docs/hooks/options_page.py
  - docs/hooks/reference_page.py
  - docs/hooks/search_from_disk.py

plugins:
  - search:
      separator: '[\s\-,:;!=\[\]()"`/]+|\.(?!\d)'
  - offline
  - mkdocstrings:
      handlers:
        python:
          paths: [.]
          options:
            docstring_style: google
            docstring_section_style: list
            docstring_options: {warn_missing_types: false}
            extensions: [griffe_sphinx]  # reads the `#:` comments of attributes
            heading_level: 3
            separate_signature: true
            show_bases: false
            show_if_no_docstring: true
            show_labels: false
            show_root_heading: true
            show_signature_annotations: true
            show_source: false

markdown_extensions:
  - admonition
  - pymdownx.highlight
  - pymdownx.superfences
  - toc:
      permalink: true
      toc_depth: 3
      slugify: !!python/object/apply:pymdownx.slugs.slugify {kwds: {case: lower}}  # the anchors of GitHub
