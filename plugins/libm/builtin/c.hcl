version = 1

target "c" {
  description = "C with the system's math.h"
  aliases     = ["libm"]
  extends     = ["arith-fma"]
  formats     = { binary64 = "", binary32 = "f", binary80 = "l" }

  operators {
    names = [
      "ceil", "floor", "trunc", "round", "nearbyint",
      "fmod", "remainder", "fmin", "fmax", "fdim", "copysign",
    ]
    link  = name
    emit  = "${name}${suffix}(${args})"
    ieee  = true
    folds = true
  }

  # A compiler rounds exp(1.5) correctly, which the library need not. The flags are for
  # a call that is left with constant operands, as exp(x < 0 ? 1.5 : 2.5) is.
  operators {
    names = [
      "cbrt", "hypot", "pow", "exp", "exp2", "expm1", "log", "log2", "log10", "log1p",
      "sin", "cos", "tan", "asin", "acos", "atan", "atan2",
      "sinh", "cosh", "tanh", "asinh", "acosh", "atanh", "erf", "erfc", "tgamma", "lgamma",
    ]
    link           = name
    emit           = "${name}${suffix}(${args})"
    constant_flags = ["-fno-builtin-${name}${suffix}"]
    folds          = true
  }
  operators {
    names     = ["hypot", "atan2"]
    shortcuts = []
  }

  # POSIX has these for double only. Beside their roots only the absolute error is small, so they declare none.
  operators {
    names          = ["j0", "j1", "y0", "y1"]
    formats        = [binary64]
    link           = name
    emit           = "posix_${name}(${x})"
    constant_flags = ["-fno-builtin-${name}"]
    folds          = true
  }

  # The worst errors of glibc on x86-64, rounded up. docs/targets.md has their sources.
  operators {
    names      = ["exp2", "hypot", "atan"]
    worst_ulps = 1
  }
  operators {
    names      = ["exp", "log", "log2", "asin", "acos"]
    worst_ulps = { binary64 = 1, binary32 = 1, binary80 = 2 }
  }
  operator "cbrt" { worst_ulps = { binary64 = 4, binary32 = 1, binary80 = 1 } }
  operator "pow" { # powl multiplies for a small whole exponent.
    worst_ulps = { binary64 = 1, binary32 = 1, binary80 = 5 }
  }
  operator "expm1" { worst_ulps = { binary64 = 1, binary32 = 1, binary80 = 4 } }
  operator "log1p" { worst_ulps = { binary64 = 1, binary32 = 1.5, binary80 = 4 } }
  operator "log10" { worst_ulps = { binary64 = 2, binary32 = 2.5, binary80 = 2 } }
  operator "atan2" { worst_ulps = { binary64 = 1, binary32 = 2, binary80 = 1 } }
  operators {
    names      = ["sinh", "cosh", "asinh", "atanh"]
    worst_ulps = { binary64 = 2, binary32 = 2, binary80 = 4 }
  }
  operators {
    names      = ["tanh", "acosh"]
    worst_ulps = { binary64 = 2.5, binary32 = 2.5, binary80 = 4 }
  }
  operator "erf" { worst_ulps = { binary64 = 1.5, binary32 = 1, binary80 = 2 } }
  operator "erfc" { worst_ulps = { binary64 = 5.5, binary32 = 3.5, binary80 = 6 } }
  operator "tgamma" { worst_ulps = { binary64 = 11, binary32 = 8, binary80 = 11 } }
  operator "lgamma" { worst_ulps = { binary64 = 12, binary32 = 7, binary80 = 13 } }
  operators {
    names      = ["sin", "cos"]
    formats    = [binary32, binary80]
    worst_ulps = { binary32 = 1, binary80 = 2 }
  }
  operator "tan" {
    formats    = [binary32, binary80]
    worst_ulps = { binary32 = 1.5, binary80 = 2 }
  }

  # Beyond 1e8, the reduction of a double keeps about 93 bits, which is too few next to a multiple
  # of pi/2. At 1.5986289000543612e74, cos is off by 136,921 ulps and tan by 143,270.
  operators {
    names      = ["sin", "cos", "tan"]
    formats    = [binary64]
    worst_ulps = 2e5
    moderate   = { up_to = 1e8, ulps = 1 }
  }

  # Both compilers do the first five, and Clang the others. What it does with any other
  # power of two, or on some systems with 10, can round differently, so the flags stay for those.
  operator "pow" {
    shortcuts = [
      { y = 2, is = x * x }, { y = 1, is = x }, { y = 0, is = 1 }, { y = -1, is = 1 / x }, { x = 1, is = 1 },
      { y = 0.5, is = sqrt(x) }, { x = 2, is = exp2(y) }, { x = 4, is = exp2(2 * y) }, { x = 0.5, is = exp2(-y) },
      { x = power_of_two }, { x = 10 },
    ]
  }

  # These work on a number's bits. Here t is 1.5 * 2^23 or 1.5 * 2^52, plus the exponent's
  # bias, plus k. The low bits of such a number are those of its value, so one shift makes 2^k.
  operator "pow2" {
    formats = [binary32]
    args    = [t]
    approx  = exp2(t - 12583039)
    domain  = 12582913 <= t && t <= 12583166
    link    = "pow2"
    emit    = "bitwise_pow2f(${t})"
    ulps    = 0.5
  }
  operator "pow2" {
    formats = [binary64]
    args    = [t]
    approx  = exp2(t - 6755399441056767)
    domain  = 6755399441055745 <= t && t <= 6755399441057790
    link    = "pow2"
    emit    = "bitwise_pow2(${t})"
    ulps    = 0.5
  }

  # The last bit of t goes into the sign of x.
  operator "negate_odd" {
    formats = [binary32]
    args    = [x, t]
    approx  = t % 2 == 0 ? x : -x
    domain  = 8388608 <= t && t <= 16777215
    link    = "negate_odd"
    emit    = "bitwise_negate_oddf(${args})"
    ulps    = 0.5
  }
  operator "negate_odd" {
    formats = [binary64]
    args    = [x, t]
    approx  = t % 2 == 0 ? x : -x
    domain  = 4503599627370496 <= t && t <= 9007199254740991
    link    = "negate_odd"
    emit    = "bitwise_negate_odd(${args})"
    ulps    = 0.5
  }

  # The significand starts just below sqrt(1/2), so its logarithm is about as far from 0 on both sides.
  operator "significand" {
    formats = { binary64 = "", binary32 = "f" }
    approx  = x / exp2(floor(log2(x / 0.70703125)))
    link    = "significand"
    emit    = "bitwise_significand${suffix}(${x})"
    ulps    = 0.5
  }
  operator "exponent" {
    formats = { binary64 = "", binary32 = "f" }
    approx  = floor(log2(x / 0.70703125))
    link    = "exponent"
    emit    = "bitwise_exponent${suffix}(${x})"
    ulps    = 0.5
  }
  operators {
    names   = ["significand", "exponent"]
    formats = [binary32]
    domain  = 1.17549435e-38 <= x && x <= 3.4028235e38
  }
  operators {
    names   = ["significand", "exponent"]
    formats = [binary64]
    domain  = 2.2250738585072013e-308 <= x && x <= 1.7976931348623158e308
  }

  # The rest gives long double what arith gives the other formats. There is no
  # fmal, which x87 does in software.
  operators {
    names   = ["+", "-", "*", "/"]
    formats = [binary80]
    link    = name
    emit    = "${x} ${name} ${y}"
    ieee    = true
    folds   = true
  }
  operator "/" {
    formats   = [binary80]
    shortcuts = [{ y = power_of_two, is = x * (1 / y) }]
  }
  operator "neg" {
    formats = [binary80]
    link    = "neg"
    emit    = "-${x}"
    ieee    = true
    folds   = true
  }
  operators {
    names   = ["sqrt", "fabs"]
    formats = [binary80]
    link    = name
    emit    = "${name}l(${x})"
    ieee    = true
    folds   = true
  }
  operator "cast" {
    formats = [binary64, binary32]
    returns = binary80
    link    = "cast"
    emit    = "(long double)${x}"
    ieee    = true
    folds   = true
  }
  operator "cast" {
    formats = { binary64 = "double", binary32 = "float" }
    args    = { x = binary80 }
    link    = "cast"
    emit    = "(${suffix})${x}"
    ieee    = true
    folds   = true
  }

  # Standard C has no sincos. GCC and Clang make that call of sin and cos where the library has it.
  operator "sincos" {
    formats = { binary64 = "", binary32 = "f" }
    flags   = ["-fno-math-errno"]
    result "sin" {
      approx = sin(x)
      link   = "sin"
      emit   = "sin${suffix}(${x})"
    }
    result "cos" {
      approx = cos(x)
      link   = "cos"
      emit   = "cos${suffix}(${x})"
    }
  }
}
