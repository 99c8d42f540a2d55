export interface Schema {
  readonly $ref?: string;
  readonly type?: string | readonly string[];
  readonly format?: string;
  readonly description?: string;
  readonly default?: unknown;
  readonly enum?: readonly unknown[];
  readonly items?: Schema | Schema[];
  readonly properties?: Readonly<Record<string, Schema>>;
  readonly additionalProperties?: Schema | boolean;
  readonly required?: readonly string[] | boolean;
  readonly allOf?: readonly Schema[];
  readonly discriminator?: string;
  readonly readOnly?: boolean;
  readonly [keyword: string]: unknown;
}

export interface TextSchema extends Schema {
  readonly items?: TextSchema;
  readonly collectionFormat?: string;
}

export interface Parameter extends TextSchema {
  readonly name: string;
  readonly in: "path" | "query" | "header" | "formData" | "body";
  readonly allowEmptyValue?: boolean;
  readonly schema?: Schema;
}

export interface Inherited {
  readonly consumes?: readonly string[];
  readonly produces?: readonly string[];
  readonly security?: readonly Readonly<Record<string, readonly string[]>>[];
}

export interface OperationObject extends Inherited {
  readonly operationId?: string;
  readonly summary?: string;
  readonly parameters?: readonly Parameter[];
  readonly responses?: Readonly<Record<string, ResponseObject>>;
}

export interface ResponseObject {
  readonly schema?: Schema;
  readonly headers?: Readonly<Record<string, TextSchema>>;
}

export interface Document extends Inherited {
  readonly info?: { readonly title?: string };
  readonly host?: string;
  readonly basePath?: string;
  readonly schemes?: readonly string[];
  readonly paths: Readonly<Record<string, Readonly<Record<string, unknown>>>>;
  readonly definitions?: Readonly<Record<string, Schema>>;
  readonly securityDefinitions?: Readonly<Record<string, SecurityScheme>>;
}

export interface SecurityScheme {
  readonly type: "basic" | "apiKey" | "oauth2";
  readonly name?: string;
  readonly in?: "header" | "query";
}
