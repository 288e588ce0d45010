version = 1

# The language has only binary64. Math.fround gives binary32, and exactly so for arithmetic and roots.
target "javascript" {
  description  = "JavaScript with its Math object"
  aliases      = ["js"]
  conditionals = "predicted"
  formats      = { binary64 = "", binary32 = "32" }

  language "javascript" {}

  operators {
    names = { "+" = "+", "-" = "-", "*" = "*", "/" = "/" }
    link  = name
    emit  = suffix == "" ? "${x} ${name} ${y}" : "Math.fround(${x} ${name} ${y})"
    ieee  = true
    folds = true
  }
  operator "cast" {
    formats = [binary32]
    returns = binary64
    link    = "cast"
    emit    = "${x}"
    ieee    = true
    folds   = true
  }
  operator "cast" {
    args    = { x = binary64 }
    returns = binary32
    link    = "fround"
    emit    = "Math.fround(${x})"
    ieee    = true
    folds   = true
  }
  operator "*" { shortcuts = [{ x = 1, is = y }, { y = 1, is = x }, { x = -1, is = -y }, { y = -1, is = -x }] }
  operator "/" { shortcuts = [{ y = 1, is = x }, { y = -1, is = -x }, { y = power_of_two, is = x * (1 / y) }] }

  # These give a value of their operands' format.
  operator "neg" {
    link  = "neg"
    emit  = "-${x}"
    ieee  = true
    folds = true
  }
  operator "fmod" {
    link = "%"
    emit = "${x} % ${y}"
    ieee = true
  }
  operators {
    names = { fabs = "abs", floor = "floor", ceil = "ceil", trunc = "trunc" }
    link  = name
    emit  = "Math.${name}(${x})"
    ieee  = true
    folds = true
  }
  operator "round" { # Math.round alone takes -2.5 to -2.
    link = "round"
    emit = "Math.sign(${x}) * Math.round(Math.abs(${x}))"
    ieee = true
  }
  operators { # Unlike C's, they give NaN if either operand is.
    names      = { fmin = "min", fmax = "max" }
    link       = name
    emit       = "Math.${name}(${args})"
    worst_ulps = 0.5
  }

  operators {
    names = [
      "sqrt", "cbrt", "hypot", "pow", "exp", "expm1", "log", "log2", "log10", "log1p",
      "sin", "cos", "tan", "asin", "acos", "atan", "atan2", "sinh", "cosh", "tanh", "asinh", "acosh", "atanh",
    ]
    link = name
    emit = suffix == "" ? "Math.${name}(${args})" : "Math.fround(Math.${name}(${args}))"
  }
  operator "sqrt" {
    ieee  = true
    folds = true
  }
  operator "pow" { # As V8 optimises them.
    shortcuts = [{ y = 2, is = x * x }, { y = 1, is = x }, { y = 0, is = 1 }, { y = 0.5, is = sqrt(x) }]
  }

  # The specification leaves these to the engine. V8's are ports of fdlibm's, and have its bounds.
  operators {
    names      = ["cbrt", "exp", "expm1", "log", "log1p", "asin", "acos", "atan"]
    worst_ulps = 1
  }
  operators {
    names      = ["sin", "cos"]
    worst_ulps = 2e5 # Later versions can be built with glibc's.
    moderate   = { up_to = 1e8, ulps = 1 }
  }
}
