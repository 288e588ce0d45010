// The parts of Chassis's JSON that the pages read. docs/json.md says what each field means.

export interface Result {
  name: string;
  status: "ok" | "error";
  error?: string;
  target: string;
  flags: string[] | null;
  evaluation: string;
  args: string[] | null;
  lengths?: number[];
  precision: string;
  input: Program | null;
  alts?: Program[];
  frontier: Program[] | null;
  best: number;
  preferred?: Record<string, number>;
  budget?: Budget;
  undecided?: string;
  reliable_bits?: number;
  profiles?: Profile[];
  warnings?: string[];
}

export interface Program {
  cost: number;
  size: number;
  error_bits: number;
  everyday_error_bits: number;
  worst_error_bits: number;
  worst_input: Input | null;
  guessed_costs?: string[];
  reliable_sizes: [number, number] | null;
  unreliable_input?: Input;
  ill_conditioned?: boolean;
  proved?: Proof;
  code: string;
  flags: string[] | null;
  caveats?: string[];
  curves?: Curve[];
  heading?: string;
}

export type Input = Record<string, number>;

export interface Proof {
  abs: number | null;
  rel: number | null;
  ulps: number | null;
  rel_floor?: number;
  method: string;
  assumes: string[] | null;
  notes?: string[];
}

export interface Budget {
  ulps?: number;
  rel?: number;
  abs?: number;
  inputs: number;
  exhaustive: boolean;
}

export interface Profile {
  arg: string;
  at: number[] | null;
  input?: number[];
  best: number[] | null;
  branches?: number[];
}

export interface Curve {
  bits: number[];
  branches?: number[];
}

export interface Finding {
  cause: string;
  message: string;
  error_bits?: number;
  input?: Input;
}

export interface Explanation {
  result: Result;
  findings: Finding[];
}

// The pages' own types.

/** A kind of program, which gives it its colour. */
export type Kind = "input" | "best" | "other" | "own";

/** A program that the reader can pick, with the result that it is from. Its key may stand in an address. */
export interface Choice {
  key: string;
  kind: Kind;
  label: string;
  program: Program;
  result: Result;
}

export interface Measure {
  field: "error_bits" | "everyday_error_bits" | "worst_error_bits";
  name: string;
}

/** One line of a plot against an argument. */
export interface Series extends Curve {
  kind: Kind;
  at: number[];
}
