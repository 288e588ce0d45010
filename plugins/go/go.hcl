version = 1

# A link names an entry of operators.go. Package math has only float64, so float32 goes through that.
target "go" {
  description  = "Go with its package math"
  conditionals = "predicted"
  formats      = [binary64, binary32]

  language "go" {}

  operators {
    names = ["+", "-", "*", "/"]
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
    link    = "cast"
    emit    = "float64(${x})"
    ieee    = true
    folds   = true
  }
  operator "cast" {
    args    = { x = binary64 }
    returns = binary32
    link    = "cast"
    emit    = "float32(${x})"
    ieee    = true
    folds   = true
  }
  operator "*" { shortcuts = [{ x = 1, is = y }, { y = 1, is = x }, { x = -1, is = -y }, { y = -1, is = -x }] }
  operator "/" { shortcuts = [{ y = 1, is = x }, { y = -1, is = -x }, { y = power_of_two, is = x * (1 / y) }] }

  operator "erfinv" {
    formats = [binary64]
    link    = "Erfinv"
    emit    = "math.Erfinv(${x})"
  }
  operator "fma" { # Through float64, a float32 would be rounded twice.
    formats = [binary64]
    link    = "FMA"
    emit    = "math.FMA(${args})"
    ieee    = true
  }
  operators {
    names = {
      sqrt  = "Sqrt", fabs = "Abs", floor = "Floor", ceil = "Ceil", trunc = "Trunc", round = "Round", nearbyint = "RoundToEven",
      cbrt  = "Cbrt", exp = "Exp", exp2 = "Exp2", expm1 = "Expm1", log = "Log", log2 = "Log2", log10 = "Log10", log1p = "Log1p",
      sin   = "Sin", cos = "Cos", tan = "Tan", asin = "Asin", acos = "Acos", atan = "Atan",
      sinh  = "Sinh", cosh = "Cosh", tanh = "Tanh", asinh = "Asinh", acosh = "Acosh", atanh = "Atanh",
      erf   = "Erf", erfc = "Erfc", tgamma = "Gamma",
    }
    formats = { binary64 = "", binary32 = "32" }
    link    = name
    emit    = suffix == "" ? "math.${name}(${x})" : "float32(math.${name}(float64(${x})))"
  }
  operators {
    names = {
      copysign = "Copysign", fmod = "Mod", remainder = "Remainder", fmin = "Min", fmax = "Max", fdim = "Dim",
      hypot    = "Hypot", pow = "Pow", atan2 = "Atan2",
    }
    formats = { binary64 = "", binary32 = "32" }
    link    = name
    emit    = suffix == "" ? "math.${name}(${args})" : "float32(math.${name}(float64(${x}), float64(${y})))"
  }
  operator "lgamma" {
    formats = { binary64 = "", binary32 = "32" }
    link    = "Lgamma"
    emit    = suffix == "" ? "lgamma(${x})" : "float32(lgamma(float64(${x})))"
  }
  operators {
    names   = { j0 = "J0", j1 = "J1", y0 = "Y0", y1 = "Y1" }
    formats = [binary64]
    link    = name
    emit    = "math.${name}(${x})"
  }
  operator "sincos" {
    formats = [binary64]
    emit    = "${sin}, ${cos} = math.Sincos(${x})"
    result "sin" {
      approx = sin(x)
      link   = "Sincos.sin"
    }
    result "cos" {
      approx = cos(x)
      link   = "Sincos.cos"
    }
  }

  operators {
    names = ["sqrt", "fabs", "floor", "ceil", "trunc", "round", "nearbyint", "copysign", "fmod", "remainder"]
    ieee  = true
  }
  operators { # Unlike C's, they give NaN if either operand is.
    names      = ["fmin", "fmax", "fdim"]
    worst_ulps = 0.5
  }
  operators { # These are FreeBSD's, whose source gives the bound. Go documents none.
    names      = ["cbrt", "expm1", "log1p"]
    worst_ulps = 1
  }
  operator "tgamma" { mostly_ulps = 128 }

  # math.Pow has these cases, and gives the same bits for a square but where that is subnormal.
  operator "pow" {
    mostly_ulps = 256 # It multiplies for the whole part of the exponent.
    shortcuts   = [{ y = 2, is = x * x }, { y = 1, is = x }, { y = 0, is = 1 }, { y = 0.5, is = sqrt(x) }, { x = 1, is = 1 }]
  }
}
