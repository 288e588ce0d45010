version = 1

# A link is the name that the running Julia must define for the operator to be kept.
target "julia" {
  description = "Julia with the functions of Base"
  extends     = ["arith-fma"]
  raises      = true
  formats     = [binary64, binary32]

  operators {
    names = { "+" = "+", "-" = "-", "*" = "*", "/" = "/", neg = "-" }
    link  = name
    folds = true
  }
  operator "cast" {
    args    = { x = binary32 }
    returns = binary64
    link    = "Float64"
    emit    = "Float64(${x})"
    folds   = true
  }
  operator "cast" {
    args    = { x = binary64 }
    returns = binary32
    link    = "Float32"
    emit    = "Float32(${x})"
    folds   = true
  }
  operators {
    names = {
      fabs  = "abs", fma = "fma", copysign = "copysign", fmod = "rem",
      floor = "floor", ceil = "ceil", trunc = "trunc", nearbyint = "round",
    }
    link  = name
    emit  = "${name}(${args})"
    ieee  = true
    folds = true
  }
  operator "round" {
    link  = "round"
    emit  = "round(${x}, RoundNearestTiesAway)"
    ieee  = true
    folds = true
  }
  operator "remainder" {
    link  = "rem"
    emit  = "rem(${x}, ${y}, RoundNearest)"
    ieee  = true
    folds = true
  }

  # Most of these throw a DomainError where C gives NaN.
  operator "sqrt" {
    link  = "sqrt"
    emit  = "sqrt(${x})"
    ieee  = false
    folds = true
  }
  operator "pow" {
    link  = "^"
    emit  = "${x}^${y}"
    folds = true
  }
  operators {
    names = [
      "cbrt", "hypot", "exp", "exp2", "expm1", "log", "log2", "log10", "log1p",
      "sin", "cos", "tan", "asin", "acos", "atan", "sinh", "cosh", "tanh", "asinh", "acosh", "atanh",
    ]
    link  = name
    folds = true
  }
  operators {
    names = { atan2 = "atan", fmin = "min", fmax = "max" }
    link  = name
    folds = true
  }

  operator "abs2" { approx = x * x }
  operator "inv" { approx = 1 / x }
  operator "fourthroot" { approx = sqrt(sqrt(x)) }
  operator "exp10" { approx = pow(10, x) }

  operator "deg2rad" { approx = x * (PI / 180) }
  operator "rad2deg" { approx = x * (180 / PI) }
  operator "sind" { approx = sin(x * (PI / 180)) }
  operator "cosd" { approx = cos(x * (PI / 180)) }
  operator "tand" { approx = tan(x * (PI / 180)) }
  operator "asind" { approx = asin(x) * (180 / PI) }
  operator "acosd" { approx = acos(x) * (180 / PI) }
  operator "atand" { approx = atan(x) * (180 / PI) }

  operator "sinpi" { approx = sin(PI * x) }
  operator "cospi" { approx = cos(PI * x) }
  operator "tanpi" { approx = tan(PI * x) }

  operator "sec" { approx = 1 / cos(x) }
  operator "csc" { approx = 1 / sin(x) }
  operator "cot" { approx = 1 / tan(x) }
  operator "sech" { approx = 1 / cosh(x) }
  operator "csch" { approx = 1 / sinh(x) }
  operator "coth" { approx = 1 / tanh(x) }
  operator "asec" { approx = acos(1 / x) }
  operator "acsc" { approx = asin(1 / x) }
  operator "acot" { approx = atan(1 / x) }
  operator "asech" { approx = acosh(1 / x) }
  operator "acsch" { approx = asinh(1 / x) }
  operator "acoth" { approx = atanh(1 / x) }
  operators {
    names = [
      "abs2", "inv", "fourthroot", "exp10", "deg2rad", "rad2deg", "sind", "cosd", "tand", "asind", "acosd",
      "atand", "sinpi", "cospi", "tanpi", "sinc", "sec", "csc", "cot", "sech", "csch", "coth", "asec", "acsc",
      "acot", "asech", "acsch", "acoth",
    ]
    link  = name
    folds = true
  }

  # The worst errors. Julia's manual gives none, so these are the limits in its source and its
  # tests, rounded up, and those of the functions that are one or two roundings.
  operators {
    names      = ["sqrt", "fmin", "fmax", "abs2", "inv"]
    worst_ulps = 0.5
  }
  operators {
    names      = ["cbrt", "log", "log1p", "sin", "cos", "asin", "acos", "atan", "fourthroot", "deg2rad"]
    worst_ulps = 1
  }
  operators {
    names      = ["exp", "exp2", "exp10", "tan"]
    worst_ulps = 1.5
  }
  operators {
    names      = ["log2", "log10"]
    worst_ulps = 4
  }
  operator "rad2deg" { worst_ulps = { binary64 = 1, binary32 = 1.5 } }

  # The first row is Base.literal_pow, and the second is Base's method for ℯ. The rest is LLVM's,
  # whose pow Julia 1.5 calls.
  operator "pow" {
    shortcuts = [
      { y = 2, is = x * x }, { y = 3, is = x * x * x }, { y = 1, is = x }, { y = 0, is = 1 }, { y = -1, is = 1 / x }, { y = -2, is = (1 / x) * (1 / x) },
      { x = E, is = exp(y) },
      { y = 0.5, is = sqrt(x) }, { x = 1, is = 1 }, { x = 2, is = exp2(y) },
    ]
  }
  operator "*" { shortcuts = [{ x = 1, is = y }, { y = 1, is = x }, { x = -1, is = -y }, { y = -1, is = -x }] }
  operator "/" { shortcuts = [{ y = 1, is = x }, { y = -1, is = -x }, { y = power_of_two, is = x * (1 / y) }] }

  operator "sincos" {
    emit       = "${sin}, ${cos} = sincos(${x})"
    worst_ulps = 1
    result "sin" {
      approx = sin(x)
      link   = "sincos"
    }
    result "cos" {
      approx = cos(x)
      link   = "sincos"
    }
  }

  language "julia" {}
}
