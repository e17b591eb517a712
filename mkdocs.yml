# `make docs` copies the pages to build/pages in the layout of the repository, so that a link works in both.
site_name: graphenc
docs_dir: build/pages
site_dir: build/site
use_directory_urls: false
strict: true

validation:
  omitted_files: warn
  absolute_links: warn
  unrecognized_links: warn
  anchors: warn

theme:
  name: readthedocs
  highlightjs: false  # it would load a script from another host

extra_css: [docs/site.css]

markdown_extensions:
  - pymdownx.highlight:
      noclasses: true
  - pymdownx.superfences
  - toc:
      permalink: true

nav:
  - README.md
  - docs/tutorial.md
  - Guides:
      - docs/guides/your-data.md
      - docs/guides/compare-encodings.md
      - docs/guides/benchmark-formulas.md
      - docs/guides/sweeps.md
      - docs/guides/add-your-own.md
      - docs/guides/check-a-certificate.md
  - Reference:
      - docs/glossary.md
      - docs/problems.md
      - docs/options.md
      - docs/python.md
      - docs/graph-formats.md
      - docs/tables.md
      - docs/constraints.md
      - docs/solutions.md
      - docs/encodings.md
      - docs/solvers.md
      - docs/formula-formats.md
      - docs/certificates.md
      - docs/collections.md
      - docs/experiments.md
      - docs/reports.md
      - docs/own-encoding.md
      - docs/own-solver.md
      - docs/platforms.md
      - docs/cache.md
  - How it solves:
      - docs/auto.md
      - docs/choosing.md
      - docs/performance.md
      - docs/methods/satclq.md
      - docs/methods/sbms.md
      - docs/methods/maxwclq.md
      - docs/methods/cdcl-mwc.md
      - docs/methods/gc-cdcl.md
  - Working on graphenc:
      - CONTRIBUTING.md
      - docs/architecture.md
      - benchmarks/README.md
