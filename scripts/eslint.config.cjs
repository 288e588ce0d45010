// For scripts/web.sh. This is CommonJS, since only require looks for packages on NODE_PATH.
const markup = ["innerHTML", "outerHTML", "insertAdjacentHTML"];

module.exports = [
  require("@eslint/js").configs.recommended,
  {
    linterOptions: { reportUnusedDisableDirectives: "error" },
    rules: {
      "no-undef": "off", // TypeScript finds these, and knows the globals of each host.
      "eqeqeq": "error",
      "no-var": "error",
      "prefer-const": "error",
      "no-restricted-properties": ["error", ...markup.map((property) => ({ property, message: "A user's text must stay text." }))],
    },
  },
];
