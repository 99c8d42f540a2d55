title: A to-do list
description: |
  A second, short book, built with the `tangle` and `restapi` commands as any project that installs
  `timeofday` would use them.

  **What you will build** is a service that keeps a to-do list. [Part 1](part-1-the-list.md) gives
  it four operations, paging and a vendor media type. [Part 2](part-2-lock-it.md) locks it with an
  API key and TLS.

  **To start**, run `npm ci` at the top of the repository, and then:

  ```console
  $ cd examples/todo-list
  $ npm install
  $ npm run tangle -- --part 1
  $ npm start
  ```
tag-prefix: todo-part-
strict: true

verify:
  - npm run typecheck

ports: [8080, 8443]
