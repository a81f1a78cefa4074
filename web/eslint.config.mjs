// .ci/javascript runs ESLint from the project's root, so the patterns start there.
import js from "@eslint/js";
import typescript from "typescript-eslint";

export default [
  js.configs.recommended,
  ...typescript.configs.strict.map((config) => ({ ...config, files: ["web/page/*.ts", "src/explain/page/*.ts"] })),
  {
    files: ["web/page/starter.js", "web/page/skeleton.js"],
    languageOptions: { globals: { console: "readonly" } },
    // The hunt calls these.
    rules: { "no-unused-vars": ["error", { varsIgnorePattern: "^(reduce|encode|decode)$" }] },
  },
  {
    files: ["grading/node/*.mjs"],
    // tsc reports any name that is undefined.
    rules: { "no-undef": "off" },
  },
  {
    files: ["src/explain/page/*.js"],
    // The page joins its files into one classic script.
    languageOptions: { sourceType: "script" },
    // tsc knows the browser's globals, and reports any name that is undefined.
    rules: { "no-undef": "off", eqeqeq: "error", "prefer-const": "error" },
  },
];
