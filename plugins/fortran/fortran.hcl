version = 1

# Fortran 2008 has no fma, expm1, log1p, cbrt, exp2 or log2. Its floor and ceiling give integers, which overflow.
target "fortran" {
  description  = "Fortran 2008 with its intrinsic functions"
  conditionals = "predicted"
  formats      = { binary64 = "dp", binary32 = "sp" }

  language "fortran" {}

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
    link    = "real"
    emit    = "real(${x}, dp)"
    ieee    = true
    folds   = true
  }
  operator "cast" {
    args    = { x = binary64 }
    returns = binary32
    link    = "real"
    emit    = "real(${x}, sp)"
    ieee    = true
    folds   = true
  }
  operator "*" { shortcuts = [{ x = 1, is = y }, { y = 1, is = x }, { x = -1, is = -y }, { y = -1, is = -x }] }
  operator "/" { shortcuts = [{ y = 1, is = x }, { y = -1, is = -x }, { y = power_of_two, is = x * (1 / y) }] }

  operators {
    names = { sqrt = "sqrt", fabs = "abs", copysign = "sign", fmod = "mod", trunc = "aint", round = "anint" }
    link  = name
    emit  = "${name}(${args})"
    ieee  = true
    folds = true
  }
  operator "floor" {
    link  = "floor"
    emit  = "merge(aint(${x}) - 1.0_${suffix}, aint(${x}), aint(${x}) > ${x})"
    ieee  = true
    folds = true
  }
  operator "ceil" {
    link  = "ceil"
    emit  = "merge(aint(${x}) + 1.0_${suffix}, aint(${x}), aint(${x}) < ${x})"
    ieee  = true
    folds = true
  }
  operators { # What they make of NaN is left to the compiler.
    names      = { fmin = "min", fmax = "max", fdim = "dim" }
    link       = name
    emit       = "${name}(${args})"
    worst_ulps = 0.5
    folds      = true
  }
  operators {
    names = {
      hypot = "hypot", exp = "exp", log = "log", log10 = "log10", sin = "sin", cos = "cos", tan = "tan",
      asin  = "asin", acos = "acos", atan = "atan", atan2 = "atan2", sinh = "sinh", cosh = "cosh", tanh = "tanh",
      asinh = "asinh", acosh = "acosh", atanh = "atanh", erf = "erf", erfc = "erfc", tgamma = "gamma", lgamma = "log_gamma",
      erfcx = "erfc_scaled", j0 = "bessel_j0", j1 = "bessel_j1", y0 = "bessel_y0", y1 = "bessel_y1",
    }
    link  = name
    emit  = "${name}(${args})"
    folds = true
  }

  # A programmer writes a whole exponent as an integer, and a compiler makes products of that.
  operator "pow" {
    link  = "**"
    emit  = "${x}**${y}"
    folds = true
    shortcuts = [
      { y = 0, is = 1 }, { y = 1, is = x }, { y = 2, is = x * x }, { y = 3, is = x * x * x }, { y = 4, is = (x * x) * (x * x) },
      { y = -1, is = 1 / x }, { y = -2, is = 1 / (x * x) }, { y = 0.5, is = sqrt(x) }, { x = 1, is = 1 },
    ]
  }

  # The standard gives no bounds. gfortran calls the C library, so these are the figures of the target c.
  operators {
    names      = ["hypot", "exp", "log", "pow", "asin", "acos", "atan"]
    worst_ulps = 1
  }
  operators {
    names      = ["sinh", "cosh", "asinh", "atanh", "atan2"]
    worst_ulps = 2
  }
  operators {
    names      = ["log10", "tanh", "acosh"]
    worst_ulps = 2.5
  }
  operator "erf" { worst_ulps = 1.5 }
  operator "erfc" { worst_ulps = 5.5 }
  operator "tgamma" { worst_ulps = 11 }
  operator "lgamma" { worst_ulps = 12 }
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
