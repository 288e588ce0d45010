# SLEEF's scalar functions, from Debian's libsleef-dev. No costs are given, so
# Chassis measures them when it first opens the target.
version = 1

target "sleef" {
  description = "C with SLEEF's 1-ulp and 3.5-ulp functions"
  extends     = ["c"]
  remove      = [binary80]
  library     = "libsleef.so.3"
  formats     = { binary64 = "", binary32 = "f" }

  language "c" {
    preamble = ["#include <sleef.h>"]
    flags    = ["-lsleef"]
  }

  # These keep FPCore's names, so they replace the functions of math.h.
  operators {
    names = [
      "sin", "cos", "tan", "asin", "acos", "atan", "atan2", "cbrt", "pow",
      "exp", "exp2", "expm1", "log", "log2", "log10", "log1p", "tanh",
    ]
    link = "Sleef_${name}${suffix}_u10"
    ulps = 1
  }

  # These have the same meanings under names of their own.
  operators {
    names = ["sin", "cos", "tan", "asin", "acos", "atan", "atan2", "cbrt", "exp2", "log", "log2", "tanh"]
    as    = "${name}_u35"
    link  = "Sleef_${name}${suffix}_u35"
    ulps  = 3.5
  }
}
