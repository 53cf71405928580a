site_name: ranktiers
site_description: From who beat whom, which items are stronger, which belong in one tier, and how sure are we?
use_directory_urls: false
theme:
  name: readthedocs
  highlightjs: false
nav:
  - Start: index.md
  - What you have:
      - Games: games.md
      - Votes: leaderboards.md
      - Surveys: surveys.md
      - Estimates: estimates.md
      - Collecting votes: collecting.md
  - Your file:
      - Input: input.md
      - Teams: teams.md
      - Margins: margins.md
      - Tiers over time: over-time.md
      - Judges: judges.md
  - The answer:
      - Reading the results: results.md
      - The explorer: explorer.md
      - The command line: command-line.md
  - Choices:
      - Models: models.md
      - What cannot be combined: refusals.md
      - Troubleshooting: troubleshooting.md
  - Methods:
      - The solver and the sampler: sampler.md
      - How the summaries are made: summaries.md
      - The Gaussian approximation: approximation.md
      - Benchmarks: benchmarks.md
  - Reference:
      - API: api.md
      - The saved format: saved-format.md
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
