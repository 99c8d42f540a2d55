title: A to-do list
tag-prefix: todo-part-

verify:
  - npm run typecheck

ports: [8080, 8443]
