/** Notes a fault at an object of the spec, or at a key below it. */
export type Report = (message: string, node: object, ...keys: string[]) => void;
