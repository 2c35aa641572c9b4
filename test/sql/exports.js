// From `akme sql`, through a console, to `akme compare`.
import { compare } from "akme";
import { expect, test } from "vitest";
import { workspace } from "../cli/run.js";
import { COLUMNS, labelled, scatter } from "./tables.js";

/** Each of `exporters` runs a statement and returns the exported bytes. */
export function exportSuite(dialect, engine, exporters) {
  const { succeed } = workspace({});
  const [first, second] = ['"a", b', "it's \\n é"];
  const groups = { [first]: scatter(100, 1), [second]: scatter(100, 2, (u, v) => [u * u, v]) };
  const { logPValue } = compare(groups[first], groups[second], { window: [0, 0, 1, 1] });
  let statement;
  async function prepare() {
    await engine.load("exported", COLUMNS, [...labelled(groups), [first, null, 0], [null, 0, 0]]);
    return succeed(`sql --dialect ${dialect} --table exported --by g --window 0,0,1,1`).stdout;
  }

  test.each(Object.keys(exporters))("the command reads the result from %s", async (name) => {
    const exported = await exporters[name](await (statement ??= prepare()));
    const { stdout, stderr } = succeed("compare --json", exported);
    const result = JSON.parse(stdout);
    expect(result.groups).toEqual([first, second]);
    expect(result.logPValue).toBeCloseTo(logPValue, 8);
    expect(stderr).toMatch(/Skipped 1 row .*\n.*Left out 1 embedding whose g is ""/);
  });
}
