swagger: "2.0"
info:
  title: todo-list
  version: 1.0.0
schemes: [https]
securityDefinitions:
  key: { type: apiKey, in: header, name: X-Todo-Key }
security:
  - key: []
consumes: [application/vnd.todo-list.v1+json]
produces: [application/vnd.todo-list.v1+json]

paths:
  /:
    get:
      operationId: listItems
      parameters:
        - { name: since, in: query, type: integer, format: int64, default: 0 }
        - { name: limit, in: query, type: integer, format: int32, minimum: 1, default: 20 }
      responses:
        200:
          description: The items after `since`, oldest first.
          schema: { type: array, items: { $ref: "#/definitions/Item" } }
        default:
          description: The request was not carried out.
          schema: { $ref: "#/definitions/Problem" }
    post:
      operationId: addItem
      parameters:
        - { name: item, in: body, required: true, schema: { $ref: "#/definitions/Item" } }
      responses:
        201:
          description: The new item.
          schema: { $ref: "#/definitions/Item" }
        default:
          description: The request was not carried out.
          schema: { $ref: "#/definitions/Problem" }
  /{id}:
    parameters:
      - { name: id, in: path, required: true, type: integer, format: int64 }
    put:
      operationId: replaceItem
      parameters:
        - { name: item, in: body, required: true, schema: { $ref: "#/definitions/Item" } }
      responses:
        200:
          description: The item as it is now.
          schema: { $ref: "#/definitions/Item" }
        default:
          description: The request was not carried out.
          schema: { $ref: "#/definitions/Problem" }
    delete:
      operationId: removeItem
      responses:
        204: { description: The item is gone. }
        default:
          description: The request was not carried out.
          schema: { $ref: "#/definitions/Problem" }

definitions:
  Item:
    type: object
    required: [description]
    properties:
      id: { type: integer, format: int64, readOnly: true }
      description: { type: string, minLength: 1 }
      completed: { type: boolean, default: false }
  Problem:
    type: object
    required: [code, message]
    properties:
      code: { type: integer }
      message: { type: string }
