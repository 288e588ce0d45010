version = 1

language "javascript" {
  camel_case = true

  function = "export function ${name}(${params}) {"
  end      = "}"
  indent   = "  "
  comment  = "// ${text}"

  results_function = "export function ${name}(${params}) {"
  results_return   = "return [${values}];"
  elements_param   = "${name}"
  element          = "${name}[${index}]"

  let     = "const ${name} = ${value};"
  declare = "let ${name};"
  assign  = "${name} = ${value};"
  return  = "return ${value};"
  if      = "if (${test}) {"
  else_if = "} else if (${test}) {"
  else    = "} else {"
  choose  = "${test} ? ${then} : ${otherwise}"

  number    = "${double}"
  infinity  = "Infinity"
  nan       = "NaN"
  true      = "true"
  false     = "false"
  not       = "!${x}"
  and       = "${x} && ${y}"
  or        = "${x} || ${y}"
  equal     = "${x} === ${y}"
  not_equal = "${x} !== ${y}"
  isfinite  = "Number.isFinite(${x})"
  isinf     = "Math.abs(${x}) === Infinity"
  isnan     = "Number.isNaN(${x})"
  signbit   = "${x} < 0 || Object.is(${x}, -0)"

  format "binary64" {
    isnormal = "Number.isFinite(${x}) && Math.abs(${x}) >= 2.2250738585072014e-308"
    constants = {
      "Math.PI"          = 3.141592653589793
      "Math.E"           = 2.718281828459045
      "Math.SQRT2"       = 1.4142135623730951
      "Math.SQRT1_2"     = 0.7071067811865476
      "Math.LN2"         = 0.6931471805599453
      "Math.LOG2E"       = 1.4426950408889634
      "Math.LN10"        = 2.302585092994046
      "Math.LOG10E"      = 0.4342944819032518
      "Number.MAX_VALUE" = 1.7976931348623157e308
    }
  }
  format "binary32" {
    enter    = "${name} = Math.fround(${name});"
    element  = "Math.fround(${name}[${index}])"
    isnormal = "Number.isFinite(${x}) && Math.abs(${x}) >= 1.1754943508222875e-38"
  }

  # A module is in strict mode, which reserves the last line too.
  reserved = [<<-NAMES
    await break case catch class const continue debugger default delete do else enum export extends false
    finally for function if import in instanceof new null return super switch this throw true try typeof
    undefined var void while with
    arguments eval implements interface let package private protected public static yield
  NAMES
  ]

  # A module that exports "then" counts as a promise.
  globals = ["then globalThis console process window document Array Float64Array Uint8Array Date Error Map Set String Symbol chassis_\\w+"]

  driver {
    file = "program.mjs"
    run  = ["node", "program.mjs"]
  }

  harness_arg  = "chassis_rows[chassis_at + ${index}]"
  harness_case = <<-JS
    (chassis_out, chassis_rows) => {
      for (let chassis_i = 0, chassis_at = 0; chassis_i < chassis_out.length; chassis_i++, chassis_at += ${arity}) {
        chassis_out[chassis_i] = ${name}(${args});
      }
    },
  JS
  harness      = <<-JS
    import * as chassis_fs from "node:fs";
    import * as chassis_v8 from "node:v8";

    // A real call boxes its numbers, which hides the time of arithmetic. So all functions are inlined, as short ones always are.
    for (const limit of ["", "-cumulative", "-absolute"]) chassis_v8.setFlagsFromString("--max-inlined-bytecode-size" + limit + "=100000");

    ${code}

    function chassis_read(count) {
      const values = new Float64Array(count);
      for (let bytes = new Uint8Array(values.buffer); bytes.length; ) {
        bytes = bytes.subarray(chassis_fs.readSync(0, bytes) || process.exit(0));
      }
      return values;
    }

    const chassis_cases = [
    ${cases}
    ];

    for (;;) {
      const [which, points, arity, repeats] = chassis_read(4);
      const rows = chassis_read(points * arity), answer = new Float64Array(1 + points), out = answer.subarray(1);
      const start = process.hrtime.bigint();
      for (let i = 0; i < repeats; i++) chassis_cases[which](out, rows);
      answer[0] = Number(process.hrtime.bigint() - start);
      for (let bytes = new Uint8Array(answer.buffer); bytes.length; ) bytes = bytes.subarray(chassis_fs.writeSync(1, bytes));
    }
  JS
}
