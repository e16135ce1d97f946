import { z } from "zod";
import type { Field } from "@/lib/catalog/fields";

export type JsonSchema = z.core.JSONSchema.BaseSchema;
type Shape = Readonly<Record<string, Field<unknown>>>;

/** For each key, what an editor shows on hover; with it, any rule that the loader checks after reading the key. */
export type Hints<S> = { readonly [Key in keyof S]?: string | JsonSchema };

/** What a file may hold, which is a definition's input side. A list of words behind a trim is kept, for completion. */
export function jsonSchemaOf(definition: z.ZodType): JsonSchema {
  const { $schema: _, ...schema } = z.toJSONSchema(definition, {
    io: "input",
    target: "draft-7",
    override({ zodSchema, jsonSchema }) {
      if (zodSchema instanceof z.ZodPipe && zodSchema.out instanceof z.ZodEnum) jsonSchema.enum = zodSchema.out.options;
    },
  });
  return schema;
}

/** The same keys and values as `readFields` takes. */
export function objectSchema<S extends Shape>(shape: S, hints: Hints<S>): JsonSchema {
  const properties = Object.entries(shape).map(([key, field]) => {
    const hint = hints[key] ?? `Make it ${field.expected}.`;
    return [key, { ...jsonSchemaOf(field.schema), ...(typeof hint === "string" ? { description: hint } : hint) }];
  });
  return {
    type: "object",
    required: Object.keys(shape).filter((key) => !shape[key]?.optional),
    properties: Object.fromEntries(properties),
    patternProperties: { "^(\\.|x-)": { description: "Ignored. It can hold YAML anchors." } },
    additionalProperties: false,
  };
}

export interface FileFormat {
  /** Its file is `<name>.json`. */
  readonly name: string;
  readonly title: string;
  /** Relative to the config folder, unless it starts with `**`. */
  readonly globs: readonly string[];
  readonly schema: JsonSchema;
}
