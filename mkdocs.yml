site_name: ranktiers
site_description: From who beat whom, which items are stronger, which belong in one tier, and how sure are we?
use_directory_urls: false
theme:
  name: readthedocs
  highlightjs: false
nav:
  - Start: index.md
  - Input: input.md
  - Reading the results: results.md
  - Groups, covariates and estimates: leaderboards.md
  - Judges and surveys: judges.md
  - Collecting votes: collecting.md
  - Teams: teams.md
  - Margins: margins.md
  - Tiers over time: over-time.md
  - The explorer: explorer.md
  - Models: models.md
  - What cannot be combined: refusals.md
  - The solver and the sampler: sampler.md
  - How the summaries are made: summaries.md
  - The Gaussian approximation: approximation.md
  - The command line: command-line.md
  - The saved format: saved-format.md
  - Benchmarks: benchmarks.md
  - Troubleshooting: troubleshooting.md
  - API reference: api.md
  - Map of the code: code-map.md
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
            members_order: source
            heading_level: 3
            filters: ["!^_"]
validation:
  anchors: warn
