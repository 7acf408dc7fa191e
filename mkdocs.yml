# The manual as a site: `make docs`. It fetches nothing, and opens from the disk; its search needs a server.
site_name: heatprice
site_dir: build/site
exclude_docs: site/
hooks: [docs/site/hooks.py]
strict: true
validation:
  absolute_links: warn
  unrecognized_links: warn
  anchors: warn
use_directory_urls: false

theme:
  name: material
  font: false
  palette: {primary: blue grey, accent: blue}
  features: [navigation.sections, content.code.copy]
extra_css: [wide.css]
extra:
  generator: false

markdown_extensions:
  - pymdownx.highlight: {pygments_lang_class: true}
  - pymdownx.superfences
  - toc:
      permalink: true
      slugify: !!python/object/apply:pymdownx.slugs.slugify {kwds: {case: lower}}  # as on GitHub

plugins:
  - search
  - mkdocstrings:
      handlers:
        python:
          paths: [src]
          options:
            show_root_heading: true
            show_source: false
            show_bases: false
            separate_signature: true
            docstring_section_style: list
            members_order: source
            filters: ["!^_"]
            heading_level: 3
