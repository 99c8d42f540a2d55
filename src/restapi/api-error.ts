/** Ends a request with this status and the JSON body `{ code, message }`. */
export class ApiError extends Error {
  constructor(
    readonly status: number,
    message: string,
    readonly code = status,
    readonly headers: Readonly<Record<string, string | string[]>> = {},
  ) {
    super(message);
  }
}
