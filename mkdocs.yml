# The manual as a site. cmake/manual builds it.
site_name: finwake
site_dir: build/manual
use_directory_urls: false
hooks: [tools/manual/hooks.py]
watch: [README.md, include, python/finwake]

theme:
  name: material
  font: false
  icon: {logo: material/fish}
  features: [navigation.footer, toc.integrate, content.code.copy, content.tabs.link, search.highlight]
extra_css: [manual.css]

plugins:
  - search:
      separator: '[\s\-.:,()]+'
  - mkdocstrings:
      handlers:
        python:
          paths: [python]
          options:
            heading_level: 3
            show_root_heading: true
            show_root_full_path: false
            show_source: false
            show_bases: false
            members_order: source
            merge_init_into_class: true
            separate_signature: true
            show_signature_annotations: true
            signature_crossrefs: true
            line_length: 100
            filters: ["!^_", "^__call__$"]

markdown_extensions:
  - tables
  - pymdownx.highlight
  - pymdownx.superfences
  - pymdownx.tabbed: {alternate_style: true}
  - toc: {permalink: true, toc_depth: 3}

validation:
  omitted_files: warn
  unrecognized_links: warn
  anchors: warn

nav:
  - Start:
      - Overview: index.md
      - installing.md
      - tutorial.md
      - python.md
      - conventions.md
  - Bodies:
      - bodies.md
      - airfoil-files.md
      - mesh-files.md
      - animals.md
      - scans.md
      - flexible-fins.md
  - Motion:
      - kinematics.md
      - gaits.md
      - measured-motion.md
      - midlines.md
      - free-motion.md
  - Results:
      - pictures.md
      - output.md
      - flow-fields.md
      - checkpoints.md
      - sweeps.md
  - Trust:
      - resolution.md
      - limits.md
      - validation.md
      - paper-study.md
  - The model:
      - method.md
      - boundary-layer.md
      - real-flow.md
      - components.md
      - embedding.md
  - Reference:
      - python-reference.md
      - cpp-reference.md
      - performance.md
      - platforms.md
      - compatibility.md
      - architecture.md
