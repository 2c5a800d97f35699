// The entry point `radtriad/telemetry`. What is exported here stays in every later release.
export { builtIn, type BuiltInName } from './built-in.js';
export { combineDefinitions, compileDefinition, encodePacket, type Definition } from './definition.js';
export type { DecodedRecord } from './record.js';
export { DefinitionError, type DefinitionSpec } from './spec.js';
export { decodeStream, scanBytes, type Chunk, type Report, type Scan } from './stream.js';
