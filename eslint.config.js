import js from "@eslint/js";
import globals from "globals";
import tseslint from "typescript-eslint";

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
);
