// In a batch of each group against the rest, one group's hot spot is a cold spot of all the others. Such a group is tested
// again without the groups that may explain it.
import type { PlanarPoints } from "../../points/reader.js";
import type { Group, Question } from "../design/study-design.js";
import type { TestRun } from "./test-run.js";

/** Several groups may each explain another place. */
const MOST_ROUNDS = 3;
/** A group explains a place only if its share there is this many standard errors from the others'. */
const LEAST_SCORE = 3;

interface Tally {
  readonly group: Group;
  readonly inside: number;
  readonly all: number;
}

function tallyOf(
  group: Group,
  { count, weight }: Question,
  contains: (x: number, y: number) => boolean,
): Tally {
  let [inside, all, events] = [0, 0, 0];
  (group.patterns as PlanarPoints[]).forEach(({ x, y }, p) => {
    group.rows[p].forEach((row, i) => {
      const mass = (count?.[row] ?? 1) * (weight?.[row] ?? 1);
      events += count?.[row] ?? 1;
      all += mass;
      if (contains(x[i], y[i])) inside += mass;
    });
  });
  return { group, inside: (inside * events) / all, all: events };
}

/** Of some `suspects` among the rest, those that pull its share of a place away from the group's, the strongest first. */
function explainers(own: Tally, rest: readonly Tally[], suspects: ReadonlySet<Group>): Group[] {
  const [inside, all] = (["inside", "all"] as const).map((name) =>
    rest.reduce((sum, tally) => sum + tally[name], 0),
  );
  const share = inside / all;
  const direction = Math.sign(share - own.inside / own.all);
  return rest
    .map((tally) => ({ ...tally, pull: direction * (tally.inside - share * tally.all) }))
    .filter(
      ({ group, pull, all: size }) =>
        suspects.has(group) && pull > LEAST_SCORE * Math.sqrt(size * (1 - size / all) * share * (1 - share)),
    )
    .sort((a, b) => b.pull - a.pull)
    .map(({ group }) => group);
}

export interface Explanation {
  /** Against the rest without those groups. */
  readonly pValue: number;
  readonly groups: readonly Group[];
}

/**
 * Whether a finding is gone without some of the `stronger` findings among the rest. `test` runs a question, or gives nothing
 * if it cannot, and `level` is the p-value that a finding needs.
 */
export function explain(
  finding: { readonly question: Question; readonly run: TestRun },
  stronger: ReadonlySet<Group>,
  level: number,
  test: (question: Question) => TestRun | undefined,
): Explanation | undefined {
  let { question, run } = finding;
  const groups: Group[] = [];
  for (let round = 0; round < MOST_ROUNDS; round++) {
    const { outcome } = question;
    const contains = outcome.kind === "rest" && run.strongestPlace?.(level);
    if (!contains) return undefined;
    const tallies = outcome.groups.map((group) => tallyOf(group, question, contains));
    const own = tallies[outcome.index];
    const found = explainers(
      own,
      tallies.filter((tally) => tally !== own),
      stronger,
    );
    if (found.length === 0) return undefined;
    groups.push(...found);
    const kept = outcome.groups.filter((group) => !found.includes(group));
    question = { ...question, outcome: { kind: "rest", groups: kept, index: kept.indexOf(own.group) } };
    const next = test(question);
    if (!next) return undefined;
    if (next.pValue > level) return { pValue: next.pValue, groups };
    run = next;
  }
  return undefined;
}
