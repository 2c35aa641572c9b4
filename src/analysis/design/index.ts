// The second stage: from a table and the options to the questions.
import { option, say } from "../../message.js";
import type { Table } from "../load/table.js";
import { withNotes } from "../notes.js";
import { misuse } from "../options.js";
import type { AnalysisOptions } from "../options.js";
import { listContrasts } from "./contrasts.js";
import { chooseGroups } from "./groups.js";
import { chooseMap } from "./map.js";
import { chooseMethod } from "./method.js";
import { layOnPlane } from "./plane.js";
import { listQuestions } from "./questions.js";
import type { StudyDesign } from "./study-design.js";

/** It takes the table's points, which become the patterns of the questions. */
export function designStudy(table: Table, options: AnalysisOptions): StudyDesign {
  const notes = [...table.notes];
  try {
    const points = table.takePoints();
    const chosen = chooseGroups(table, points.rows, options);
    notes.push(...chosen.notes);
    const { contrasts, batch, notes: leftOut } = listContrasts(table, chosen, options);
    notes.push(...leftOut);
    const { method, notes: reasons } = chooseMethod(table, contrasts, options);
    const plane = layOnPlane(table, points, contrasts, method, options);
    notes.push(...plane.notes, ...reasons);
    const mapOptions = chooseMap(plane, options);

    const { groups, allGroups } = chosen;
    if (options.effectiveSize !== undefined && options.effectiveSize?.length !== groups.length)
      throw misuse(say`${option("effectiveSize")} needs one number for each of ${groups.join(", ")}.`);
    const questions = listQuestions(table, contrasts, plane, method, options);
    return {
      questions,
      method,
      batch: batch || questions.length > 1,
      projection: plane.projection,
      mapOptions,
      by: table.groupedBy,
      groups,
      allGroups,
      warnings: [...table.warnings, ...plane.warnings],
      notes,
    };
  } catch (error) {
    throw withNotes(error, notes);
  }
}
