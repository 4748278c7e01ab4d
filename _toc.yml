format: jb-book
root: index
parts:
  - caption: The paper
    chapters:
      - file: chapters/01-introduction
      - file: chapters/02-literature
      - file: chapters/03-model
      - file: chapters/04-experiments
      - file: chapters/05-implications
      - file: chapters/06-conclusion
  - caption: The audit
    chapters:
      - file: chapters/claims
      - file: chapters/cross-checks
      - file: chapters/return-delay
      - file: chapters/proofs
      - file: chapters/two-peaks
      - file: chapters/cost-of-being-wrong
      - file: chapters/extensions
      - file: chapters/real-data
      - file: chapters/reviewers
  - caption: Using it
    chapters:
      - file: chapters/explorer
      - file: chapters/install
      - file: chapters/rerun
      - file: chapters/how-to
      - file: chapters/pool
  - caption: Reference
    chapters:
      - file: chapters/equations
      - file: chapters/api
      - file: chapters/command-line
      - file: chapters/files
      - file: chapters/layouts
      - file: chapters/plans
      - file: chapters/method
      - file: chapters/limits
      - file: chapters/upgrading
      - file: chapters/versions
      - file: chapters/bibliography
