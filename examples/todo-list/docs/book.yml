title: A to-do list
tag-prefix: todo-part-
strict: true

verify:
  - npm run typecheck

ports: [8080, 8443]
