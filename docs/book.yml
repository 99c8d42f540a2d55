title: Spec-first APIs in TypeScript
strict: true
steps: true

# Tests of the finished book and service cannot pass at an earlier part, and those of the tangler
# would say the same at each.
exclude:
  - test/book
  - test/external
  - test/service
  - test/tangle

verify:
  - npm run typecheck
  - npm run test:unit

ports: [8080]

# The date and the time of day. The offset and the zone's abbreviation must match.
vary:
  - '\d{4}-\d\d-\d\d \d\d:\d\d:\d\d(\.\d{0,2}[1-9])?'
