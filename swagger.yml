swagger: "2.0"
info:
  title: timeofday
  description: Tells the time in any time zone.
  version: 1.0.0
basePath: /timeofday/v1
schemes: [http]
consumes: [application/json]
produces: [application/json]

paths:
  /time:
    get:
      operationId: getTime
      summary: Tell the time in the zone that the query names.
      parameters:
        - name: timezone
          in: query
          type: string
          description: A name from the tz database, such as Asia/Tokyo.
      responses:
        200:
          description: The time in that zone.
          schema:
            $ref: "#/definitions/TimeOfDay"
        404:
          description: There is no such zone.
          schema:
            $ref: "#/definitions/Problem"
        400: { $ref: "#/responses/Refused" }
        406: { $ref: "#/responses/Refused" }
        408: { $ref: "#/responses/Refused" }
        417: { $ref: "#/responses/Refused" }
        431: { $ref: "#/responses/Refused" }
        500: { $ref: "#/responses/Refused" }
    post:
      operationId: postTime
      summary: Tell the time in the zone that the body names.
      parameters:
        - name: body
          in: body
          schema:
            $ref: "#/definitions/Timezone"
      responses:
        200:
          description: The time in that zone.
          schema:
            $ref: "#/definitions/TimeOfDay"
        404:
          description: There is no such zone.
          schema:
            $ref: "#/definitions/Problem"
        400: { $ref: "#/responses/Refused" }
        406: { $ref: "#/responses/Refused" }
        408: { $ref: "#/responses/Refused" }
        417: { $ref: "#/responses/Refused" }
        431: { $ref: "#/responses/Refused" }
        500: { $ref: "#/responses/Refused" }
        413: { $ref: "#/responses/Refused" }
        415: { $ref: "#/responses/Refused" }
        422: { $ref: "#/responses/Refused" }

definitions:
  TimeOfDay:
    type: object
    required: [timeofday]
    properties:
      timeofday:
        type: string
        example: 2026-03-30 19:57:59.886 -0700 PDT
  Problem:
    type: object
    required: [code, message]
    properties:
      code:
        type: integer
      message:
        type: string
  Timezone:
    type: object
    required: [timezone]
    properties:
      timezone:
        type: string
        minLength: 3
        example: Europe/Paris

responses:
  Refused:
    description: The request was not carried out. The message says why.
    schema:
      $ref: "#/definitions/Problem"
