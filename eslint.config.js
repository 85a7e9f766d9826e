import js from "@eslint/js";
import stylistic from "@stylistic/eslint-plugin";

const markup = ["innerHTML", "outerHTML", "insertAdjacentHTML"];

export default [
  { ignores: ["**/bin/", "**/obj/"] },
  js.configs.recommended,
  stylistic.configs.customize({ quotes: "double", semi: true, arrowParens: true, braceStyle: "1tbs", jsx: false }),
  {
    rules: {
      curly: "error",
      eqeqeq: "error",
      "no-restricted-properties": ["error", ...markup.map((property) => ({ property, message: "Names are text." }))],
      "no-undef": "off", // The type checker knows the browser's globals.
      "prefer-const": "error",
      "@stylistic/indent": ["error", 2, { flatTernaryExpressions: true, ignoredNodes: ["ConditionalExpression"] }],
      "@stylistic/max-len": ["error", 120],
      "@stylistic/multiline-ternary": "off",
      "@stylistic/quote-props": ["error", "as-needed"],
    },
  },
];
