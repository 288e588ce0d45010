version = 1

target "vdt" {
  description = "C++ with math.h and the fast inline functions of CERN's vdt"
  extends     = ["c"]
  formats     = { binary64 = "", binary32 = "f" }

  language "c++" {
    extends  = "c"
    preamble = ["#include <vdt/vdtMath.h>"]

    # Some of its functions take a square root, and Clang needs AVX to do their tests without jumps.
    helper "vdt" { flags = ["-fno-math-errno"] }
    helper "vdt_avx" {
      also  = ["vdt"]
      flags = ["-mavx"]
      cpu   = "x86.avx"
    }

    driver {
      file  = "program.cc"
      build = ["c++", "-O2", "-march=native", "-fno-math-errno", "-falign-functions=64", "-o", "program", "program.cc"]
    }
  }

  # Each has the meaning of the function that it is named after.
  operators {
    names = ["exp", "log", "sin", "cos", "tan", "tanh", "asin", "acos", "atan", "atan2"]
    as    = "fast_${name}"
    link  = "fast_${name}${suffix}"
    emit  = "vdt::fast_${name}${suffix}(${args})"
  }

  # The reduction of the argument counts quadrants in an int.
  operators {
    names  = ["fast_sin", "fast_cos", "fast_tan"]
    domain = fabs(x) <= 1e9
  }

  # These take Newton steps from a guess that is made of the argument's bits.
  operators {
    names  = ["fast_inv", "fast_approx_inv"]
    approx = 1 / x
    link   = "${name}${suffix}"
    emit   = "vdt::${name}${suffix}(${x})"
  }
  operators {
    names  = ["fast_isqrt", "fast_approx_isqrt"]
    approx = 1 / sqrt(x)
    link   = "${name}${suffix}"
    emit   = "vdt::${name}${suffix}(${x})"
  }
  operator "fast_inv" {
    formats = [binary64]
    ulps    = 8
  }
  operator "fast_inv" {
    formats = [binary32]
    ulps    = 200
  }
  operator "fast_approx_inv" {
    formats = [binary64]
    ulps    = 6e5
  }
  operator "fast_approx_inv" {
    formats = [binary32]
    ulps    = 6e4
  }
  operator "fast_isqrt" {
    formats = [binary64]
    ulps    = 4
  }
  operator "fast_isqrt" {
    formats = [binary32]
    ulps    = 100
  }
  operator "fast_approx_isqrt" {
    formats = [binary64]
    ulps    = 3e5
  }
  operator "fast_approx_isqrt" {
    formats = [binary32]
    ulps    = 3e4
  }

  # vdt documents no bounds, and the guess fails at a subnormal number.
  operators {
    names      = ["fast_inv", "fast_approx_inv", "fast_isqrt", "fast_approx_isqrt"]
    worst_ulps = unknown
  }

  operator "fast_sincos" {
    emit   = "vdt::fast_sincos${suffix}(${x}, ${sin}, ${cos});"
    domain = fabs(x) <= 1e9
    result "sin" {
      approx = sin(x)
      link   = "fast_sincos${suffix}.sin"
    }
    result "cos" {
      approx = cos(x)
      link   = "fast_sincos${suffix}.cos"
    }
  }
}
