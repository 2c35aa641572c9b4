export { readNumbers } from "./decimal";
export { makeRoomForKeys, readKeys } from "./keys";
export { FIELDS, FIELD_VALUES, KEPT, PROGRESS, ROW_LINES, ROW_X, ROW_Y, SENTINELS, TEXT } from "./layout";
export { describeTable, splitRows } from "./split";
