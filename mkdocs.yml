site_name: bnp
site_description: A three-dimensional bin packer that proves how good its answer is
site_dir: build/site
use_directory_urls: false
strict: true

theme:
  name: readthedocs
  highlightjs: false

hooks: [.ci/site_links.py]

plugins:
  - search
  - mkdocstrings:
      handlers:
        python:
          paths: [.]
          options:
            preload_modules: [instances, feasibility]
            extensions: [.ci/site_defaults.py]
            docstring_options: {warn_missing_types: false}
            show_labels: false
            merge_init_into_class: true
            show_root_toc_entry: false
            show_source: false
            show_bases: false
            separate_signature: true
            show_signature_annotations: true
            filters: ["!^_"]

markdown_extensions:
  - pymdownx.superfences
  - toc: {permalink: true}

validation:
  omitted_files: warn
  anchors: warn

nav:
  - index.md
  - Using it:
      - getting-started.md
      - spreadsheets.md
      - files.md
      - rules.md
      - stability.md
      - trucks.md
      - standard-bins.md
      - shops.md
      - reports.md
      - batches.md
      - online.md
  - Reference:
      - commands.md
      - api.md
      - reference.md
      - examples.md
      - limits.md
      - glossary.md
  - The method:
      - how-it-works.md
      - column-generation.md
      - oracles.md
      - certificates.md
  - Measurements:
      - results.md
      - paper-tables.md
      - experiments.md
  - Building on it:
      - extending.md
      - adding-a-rule.md
      - testing.md
