export { embeddingQuery } from "./query.js";
export { embeddingsFromRows } from "./rows.js";

export type { QueryOptions } from "./options.js";
export type { EmbeddedGroup, EmbeddedGroups } from "./rows.js";
