// ESLint rules on which files may import which. Imports of types count, and so do `export from` and `import()`.
import { existsSync, readFileSync, statSync } from "node:fs";
import { dirname, relative, resolve, sep } from "node:path";
import ts from "typescript";

/** The TypeScript files that a file's text imports, each with the offset of its specifier. */
function importsIn(file, text) {
  return ts
    .preProcessFile(text)
    .importedFiles.filter(({ fileName }) => fileName.startsWith("."))
    .map(({ fileName, pos }) => ({ target: resolve(dirname(file), fileName.replace(/\.js$/, ".ts")), pos }));
}

/** An editor keeps the linter running, so a file is read again once it has changed. */
const known = new Map();

function targetsOf(file) {
  if (!existsSync(file)) return [];
  const { mtimeMs } = statSync(file);
  if (known.get(file)?.mtimeMs !== mtimeMs) {
    const targets = importsIn(file, readFileSync(file, "utf8")).map(({ target }) => target);
    known.set(file, { mtimeMs, targets });
  }
  return known.get(file).targets;
}

/** A shortest chain of imports from `start` to `goal` through files not yet `visited`, which it adds to. */
function chainTo(goal, start, visited) {
  const chains = [[start]];
  for (const chain of chains) {
    const last = chain.at(-1);
    if (last === goal) return chain;
    if (visited.has(last)) continue;
    visited.add(last);
    chains.push(...targetsOf(last).map((target) => [...chain, target]));
  }
  return undefined;
}

/** Reports each import of the linted file for which `problemWith` has a message. */
function checkImports(context, problemWith) {
  const { filename, sourceCode } = context;
  return {
    Program() {
      for (const { target, pos } of importsIn(filename, sourceCode.text)) {
        const message = problemWith(target);
        if (message) context.report({ loc: sourceCode.getLocFromIndex(pos), message });
      }
    },
  };
}

const noCycle = {
  meta: { type: "problem", schema: [] },
  create(context) {
    const { filename, cwd } = context;
    // Files from which no chain leads back need not be searched again.
    const visited = new Set();
    return checkImports(context, (target) => {
      const chain = chainTo(filename, target, visited);
      if (!chain) return undefined;
      visited.clear();
      return `Import cycle: ${[filename, ...chain].map((file) => relative(cwd, file)).join(" → ")}`;
    });
  },
};

/** Its options are folders, in order. A file may import from its own and from earlier ones. The innermost folder counts. */
const oneWay = {
  meta: { type: "problem", schema: { type: "array", items: { type: "string" } } },
  create(context) {
    const { filename, cwd, options: folders } = context;
    const innermostFirst = [...folders].sort((a, b) => b.length - a.length);
    const folderOf = (file) => innermostFirst.find((folder) => file.startsWith(resolve(cwd, folder) + sep));
    const own = folderOf(filename);
    return checkImports(context, (target) => {
      const other = folderOf(target);
      const isLater = folders.indexOf(other) > folders.indexOf(own);
      return isLater ? `${own} may not import from ${other}, which comes after it.` : undefined;
    });
  },
};

export default { rules: { "no-cycle": noCycle, "one-way": oneWay } };
