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
    link = name
    emit = "${name}${suffix}(${args})"
    ieee = true
  }

  # A compiler would round exp(1.5) correctly, and turn pow(x, 2) into x * x.
  # Either can differ from what the library gives.
  operators {
    names = [
      "cbrt", "hypot", "pow", "exp", "exp2", "expm1", "log", "log2", "log10", "log1p",
      "sin", "cos", "tan", "asin", "acos", "atan", "atan2",
      "sinh", "cosh", "tanh", "asinh", "acosh", "atanh", "erf", "erfc", "tgamma", "lgamma",
    ]
    link           = name
    emit           = "${name}${suffix}(${args})"
    constant_flags = ["-fno-builtin-${name}${suffix}"]
  }

  # The rest gives long double what arith gives the other formats. There is no
  # fmal, which x87 does in software.
  operators {
    names   = ["+", "-", "*", "/"]
    formats = [binary80]
    link    = name
    emit    = "${x} ${name} ${y}"
    ieee    = true
  }
  operator "neg" {
    formats = [binary80]
    link    = "neg"
    emit    = "-${x}"
    ieee    = true
  }
  operators {
    names   = ["sqrt", "fabs"]
    formats = [binary80]
    link    = name
    emit    = "${name}l(${x})"
    ieee    = true
  }
  operator "cast" {
    formats = [binary64, binary32]
    returns = binary80
    link    = "cast"
    emit    = "(long double)${x}"
    ieee    = true
  }
  operator "cast" {
    formats = { binary64 = "double", binary32 = "float" }
    args    = { x = binary80 }
    link    = "cast"
    emit    = "(${suffix})${x}"
    ieee    = true
  }
}
