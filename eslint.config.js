import js from "@eslint/js";
import globals from "globals";
import tseslint from "typescript-eslint";
import imports from "./scripts/import-rules.js";

const STAGES = ["load", "design", "test", "describe"].map((stage) => `src/analysis/${stage}`);

export default tseslint.config(
  { ignores: ["**/dist/", "build/", "src/kernel/*-binary.ts"] },
  js.configs.recommended,
  tseslint.configs.strict,
  { languageOptions: { globals: { ...globals.node, ...globals.browser } } },
  {
    // TypeScript's parser has no decorators on functions, so AssemblyScript's @inline is blanked out first.
    files: ["assembly/**/*.ts"],
    processor: {
      preprocess: (text) => [text.replace(/^@inline$/gm, "")],
      postprocess: (messages) => messages.flat(),
    },
  },
  {
    files: ["**/*.cjs", "scripts/commonjs-globals.js"],
    languageOptions: { globals: globals.jest },
    rules: { "@typescript-eslint/no-require-imports": "off" },
  },
  { files: ["src/**"], ignores: ["src/cli.ts", "src/cli/**"], rules: { "no-console": "error" } },
  { files: ["src/**/*.ts"], plugins: { imports }, rules: { "imports/no-cycle": "error" } },
  {
    // What the stages share comes first. Only the pipeline and the entry know all of them.
    files: ["src/analysis/**/*.ts"],
    ignores: ["src/analysis/analyze.ts", "src/analysis/index.ts"],
    rules: { "imports/one-way": ["error", "src/analysis", ...STAGES, "src/cli"] },
  },
);
