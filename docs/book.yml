title: Spec-first APIs in TypeScript

# Tests of the finished book and service cannot pass at an earlier part.
exclude:
  - test/book
  - test/external
  - test/service
