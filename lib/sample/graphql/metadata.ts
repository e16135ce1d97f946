import { AT, granularScope } from "@/lib/api/graphql/define/directive";
import { type Fields, field, flag, objectType, text } from "@/lib/api/graphql/define/fields";
import { METADATA } from "@/lib/sample/metadata-routes";

const metadataType = objectType<typeof METADATA>({
  name: "Metadata",
  description: "Read this server's version",
  directive: granularScope({ permissions: ["read_metadata"], ...AT.instance }),
  fields: () => ({
    version: text((metadata) => metadata.version),
    revision: text((metadata) => metadata.revision),
    enterprise: flag((metadata) => metadata.enterprise),
  }),
});

export const metadataQueries: Fields<unknown> = {
  metadata: field(metadataType, { description: "Describe this server", resolve: () => METADATA }),
};
