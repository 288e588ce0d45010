version = 1

# Stable Rust has no erf, gamma or IEEE remainder.
target "rust" {
  description  = "Rust with the methods of f64 and f32"
  conditionals = "predicted"
  formats      = { binary64 = "f64", binary32 = "f32" }

  language "rust" {}

  operators {
    names = { "+" = "+", "-" = "-", "*" = "*", "/" = "/", fmod = "%" }
    link  = name
    emit  = "${x} ${name} ${y}"
    ieee  = true
    folds = true
  }
  operator "neg" {
    link  = "neg"
    emit  = "-${x}"
    ieee  = true
    folds = true
  }
  operator "cast" {
    args    = { x = binary32 }
    returns = binary64
    link    = "from"
    emit    = "f64::from(${x})"
    ieee    = true
    folds   = true
  }
  operator "cast" {
    args    = { x = binary64 }
    returns = binary32
    link    = "as"
    emit    = "${x} as f32"
    ieee    = true
    folds   = true
  }
  operator "*" { shortcuts = [{ x = 1, is = y }, { y = 1, is = x }, { x = -1, is = -y }, { y = -1, is = -x }] }
  operator "/" { shortcuts = [{ y = 1, is = x }, { y = -1, is = -x }, { y = power_of_two, is = x * (1 / y) }] }

  operator "fma" {
    link  = "mul_add"
    emit  = "${x}.mul_add(${y}, ${z})"
    ieee  = true
    folds = true
  }
  operators {
    names = {
      sqrt = "sqrt", fabs = "abs", floor = "floor", ceil = "ceil", trunc = "trunc", round = "round", nearbyint = "round_ties_even",
      cbrt = "cbrt", exp = "exp", exp2 = "exp2", expm1 = "exp_m1", log = "ln", log2 = "log2", log10 = "log10", log1p = "ln_1p",
      sin  = "sin", cos = "cos", tan = "tan", asin = "asin", acos = "acos", atan = "atan",
      sinh = "sinh", cosh = "cosh", tanh = "tanh", asinh = "asinh", acosh = "acosh", atanh = "atanh",
    }
    link  = name
    emit  = "${x}.${name}()"
    folds = true
  }
  operators {
    names = { copysign = "copysign", fmin = "min", fmax = "max", hypot = "hypot", pow = "powf", atan2 = "atan2" }
    link  = name
    emit  = "${x}.${name}(${y})"
    folds = true
  }
  operator "to_radians" {
    approx = x * (PI / 180)
    link   = "to_radians"
    emit   = "${x}.to_radians()"
    folds  = true
  }
  operator "to_degrees" {
    approx = x * (180 / PI)
    link   = "to_degrees"
    emit   = "${x}.to_degrees()"
    folds  = true
  }

  operators {
    names = ["sqrt", "fabs", "floor", "ceil", "trunc", "round", "nearbyint", "copysign", "fmin", "fmax"]
    ieee  = true
  }

  # What LLVM makes of a literal operand.
  operator "pow" {
    shortcuts = [
      { y = 2, is = x * x }, { y = 1, is = x }, { y = 0, is = 1 }, { y = -1, is = 1 / x }, { y = 0.5, is = sqrt(x) },
      { x = 1, is = 1 }, { x = 2, is = exp2(y) },
    ]
  }

  # Rust promises no bounds. On Linux these call the C library, and have the figures of the target c.
  # The inverse hyperbolic functions are Rust's own, and change between versions.
  operators {
    names      = ["exp", "exp2", "expm1", "log", "log2", "hypot", "pow", "asin", "acos", "atan", "to_radians"]
    worst_ulps = 1
  }
  operators {
    names      = ["log1p", "to_degrees"]
    worst_ulps = { binary64 = 1, binary32 = 1.5 }
  }
  operators {
    names      = ["sinh", "cosh", "atan2"]
    worst_ulps = 2
  }
  operators {
    names      = ["log10", "tanh"]
    worst_ulps = 2.5
  }
  operator "asinh" { mostly_ulps = 2048 } # That of Rust 1.63 cancels near 0.
  operator "cbrt" { worst_ulps = { binary64 = 4, binary32 = 1 } }
  operators {
    names      = ["sin", "cos", "tan"]
    formats    = [binary32]
    worst_ulps = 1.5
  }
  operators {
    names      = ["sin", "cos", "tan"]
    formats    = [binary64]
    worst_ulps = 2e5
    moderate   = { up_to = 1e8, ulps = 1 }
  }
}
