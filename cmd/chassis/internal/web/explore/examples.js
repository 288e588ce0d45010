// Each example is a link, since an address holds all the state.

/** @type {Record<string, Record<string, string>>} */
export const EXAMPLES = {
  "Cancellation": { source: "sqrt(x + 1) - sqrt(x)", "min.x": "0" },
  "Quadratic root": { source: "root(a, b, c) = (-b + sqrt(b*b - 4*a*c)) / (2*a)" },
  "Python function": { source: "import math\n\ndef softplus(x):\n    return math.log(1 + math.exp(x))" },
  "Your own program": { source: "(1 - cos(x)) / x^2", "min.x": "1e-9", "max.x": "1", own: "1/2 - x*x/24" },
  "A budget": { source: "wave(t) = exp(-t) * sin(t)", "min.t": "0", "max.t": "1", goal: "max_abs", limit: "1e-6" },
  "A proof": { source: "1/(x + 1) - 1/x", "min.x": "1", "max.x": "1000", prove: "on" },
};
