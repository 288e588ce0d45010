version = 1

language "rust" {
  strict_constants = true # A method cannot be called on a number whose type is still open.
  tidy             = true

  function = "pub fn ${name}(${params}) -> ${type} {"
  param    = "${name}: ${type}"
  end      = "}"
  comment  = "// ${text}"

  results_function = "pub fn ${name}(${params}) -> (${types}) {"
  results_return   = "return (${values});"
  elements_param   = "${name}: [${type}; ${length}]"
  element          = "${name}[${index}]"

  # Tidying drops the last "return". An if with a value in its place would be formatted differently in each edition.
  unused  = "let _ = ${name};"
  let     = "let ${name} = ${value};"
  return  = "return ${value};"
  if      = "if ${test} {"
  else_if = "} else if ${test} {"
  else    = "} else {"
  let_if  = "let ${name}: ${type} = if ${test} {"
  yield   = "${value}"
  let_end = "};"

  truth     = "bool"
  true      = "true"
  false     = "false"
  not       = "!${x}"
  and       = "${x} && ${y}"
  or        = "${x} || ${y}"
  not_equal = "${x} != ${y}"
  isfinite  = "${x}.is_finite()"
  isinf     = "${x}.is_infinite()"
  isnan     = "${x}.is_nan()"
  isnormal  = "${x}.is_normal()"
  signbit   = "${x}.is_sign_negative()"

  format "binary64" {
    type         = "f64"
    typed_number = "${digits}_f64"
    infinity     = "f64::INFINITY"
    nan          = "f64::NAN"
    harness_arg  = "*chassis_row.add(${index})"
    constants = {
      "std::f64::consts::PI"             = 3.141592653589793
      "std::f64::consts::TAU"            = 6.283185307179586
      "std::f64::consts::FRAC_PI_2"      = 1.5707963267948966
      "std::f64::consts::FRAC_PI_3"      = 1.0471975511965979
      "std::f64::consts::FRAC_PI_4"      = 0.7853981633974483
      "std::f64::consts::FRAC_PI_6"      = 0.5235987755982989
      "std::f64::consts::FRAC_PI_8"      = 0.39269908169872414
      "std::f64::consts::FRAC_1_PI"      = 0.3183098861837907
      "std::f64::consts::FRAC_2_PI"      = 0.6366197723675814
      "std::f64::consts::FRAC_2_SQRT_PI" = 1.1283791670955126
      "std::f64::consts::SQRT_2"         = 1.4142135623730951
      "std::f64::consts::FRAC_1_SQRT_2"  = 0.7071067811865476
      "std::f64::consts::E"              = 2.718281828459045
      "std::f64::consts::LN_2"           = 0.6931471805599453
      "std::f64::consts::LN_10"          = 2.302585092994046
      "std::f64::consts::LOG2_E"         = 1.4426950408889634
      "std::f64::consts::LOG10_E"        = 0.4342944819032518
      "std::f64::consts::LOG2_10"        = 3.321928094887362
      "std::f64::consts::LOG10_2"        = 0.3010299956639812
      "f64::MAX"                         = 1.7976931348623157e308
      "f64::MIN_POSITIVE"                = 2.2250738585072014e-308
    }
  }
  format "binary32" {
    type         = "f32"
    typed_number = "${digits}_f32"
    infinity     = "f32::INFINITY"
    nan          = "f32::NAN"
    harness_arg  = "*chassis_row.add(${index}) as f32"
    constants = {
      "std::f32::consts::PI"             = 3.141592653589793
      "std::f32::consts::TAU"            = 6.283185307179586
      "std::f32::consts::FRAC_PI_2"      = 1.5707963267948966
      "std::f32::consts::FRAC_PI_3"      = 1.0471975511965979
      "std::f32::consts::FRAC_PI_4"      = 0.7853981633974483
      "std::f32::consts::FRAC_PI_6"      = 0.5235987755982989
      "std::f32::consts::FRAC_PI_8"      = 0.39269908169872414
      "std::f32::consts::FRAC_1_PI"      = 0.3183098861837907
      "std::f32::consts::FRAC_2_PI"      = 0.6366197723675814
      "std::f32::consts::FRAC_2_SQRT_PI" = 1.1283791670955126
      "std::f32::consts::SQRT_2"         = 1.4142135623730951
      "std::f32::consts::FRAC_1_SQRT_2"  = 0.7071067811865476
      "std::f32::consts::E"              = 2.718281828459045
      "std::f32::consts::LN_2"           = 0.6931471805599453
      "std::f32::consts::LN_10"          = 2.302585092994046
      "std::f32::consts::LOG2_E"         = 1.4426950408889634
      "std::f32::consts::LOG10_E"        = 0.4342944819032518
      "std::f32::consts::LOG2_10"        = 3.321928094887362
      "std::f32::consts::LOG10_2"        = 0.3010299956639812
      "f32::MAX"                         = 3.4028235e38
      "f32::MIN_POSITIVE"                = 1.17549435e-38
    }
  }

  helper ".round_ties_even" { code = "// round_ties_even needs Rust 1.77 or later." }

  # The keywords of all editions, the prelude's variants, which would be patterns, and what Clippy takes for placeholders.
  reserved = [<<-NAMES
    abstract as async await become box break const continue crate do dyn else enum extern false final fn for gen if
    impl in let loop macro match mod move mut override priv pub ref return self Self static struct super trait true
    try type typeof unsafe unsized use virtual where while yield
    None Some Ok Err foo baz quux
  NAMES
  ]
  globals = ["main drop chassis_\\w+"]

  driver {
    file  = "program.rs"
    build = ["rustc", "-O", "--edition=2021", "-o", "program", "program.rs"]
    run   = ["./program"]
  }

  harness_case = <<-RUST
    |chassis_out, chassis_rows| unsafe {
        let chassis_f = std::ptr::read_volatile(&(${name} as fn(${types}) -> ${type}));
        for (chassis_i, chassis_y) in chassis_out.iter_mut().enumerate() {
            let chassis_row = chassis_rows.as_ptr().add(chassis_i * ${arity});
            *chassis_y = f64::from(chassis_f(${args}));
        }
    },
  RUST
  harness      = <<-RUST
    #![allow(non_snake_case)]
    use std::io::{Read, Write};

    ${code}

    #[allow(unused_variables)]
    const CHASSIS_CASES: &[fn(&mut [f64], &[f64])] = &[
    ${cases}
    ];

    fn chassis_read(count: f64) -> Option<Vec<f64>> {
        let mut bytes = vec![0; 8 * count as usize];
        std::io::stdin().read_exact(&mut bytes).ok()?;
        Some(bytes.chunks(8).map(|x| f64::from_le_bytes(x.try_into().unwrap())).collect())
    }

    fn chassis_answer() -> Option<()> {
        let head = chassis_read(4.0)?;
        let rows = chassis_read(head[1] * head[2])?;
        let mut answer = vec![1.0; 1 + head[1] as usize];
        let start = std::time::Instant::now();
        for _ in 0..head[3] as usize {
            CHASSIS_CASES[head[0] as usize](&mut answer[1..], &rows);
        }
        answer[0] = start.elapsed().as_nanos() as f64;
        let bytes: Vec<u8> = answer.iter().flat_map(|y| y.to_le_bytes()).collect();
        std::io::stdout().write_all(&bytes).ok()?;
        std::io::stdout().flush().ok()
    }

    fn main() {
        while chassis_answer().is_some() {}
    }
  RUST
}
