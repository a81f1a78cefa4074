import js from "@eslint/js";

export default [
  js.configs.recommended,
  {
    files: ["src/explain/page/*.js"],
    // The page joins its files into one classic script.
    languageOptions: { sourceType: "script" },
    // tsc knows the browser's globals, and reports any name that is undefined.
    rules: { "no-undef": "off", eqeqeq: "error", "prefer-const": "error" },
  },
];
