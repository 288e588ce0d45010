version = 1

target "fdlibm" {
  description = "C with Sun's fdlibm, and the kernels of its logarithm and trigonometry"

  # Exact functions such as floor and fmod give the same bits in any library, and stay.
  extends = ["c"]
  remove  = [binary80, "fma", "log2"]
  formats = { binary64 = "", binary32 = "f" }

  # The library has only doubles, so binary32 goes through casts. Without those of the
  # operands, C++ would call the system's function for floats.
  operators {
    names = [
      "cbrt", "exp", "exp2", "expm1", "log", "log10", "log1p", "sin", "cos", "tan", "asin", "acos", "atan",
      "sinh", "cosh", "tanh", "asinh", "acosh", "atanh", "erf", "erfc", "tgamma", "lgamma",
    ]
    link           = name
    emit           = suffix == "" ? "${name}(${x})" : "(float)${name}((double)${x})"
    constant_flags = ["-fno-builtin-${name}"]
    folds          = true
  }
  operators {
    names          = ["hypot", "pow", "atan2", "fmod", "remainder"]
    link           = name
    emit           = suffix == "" ? "${name}(${args})" : "(float)${name}((double)${x}, (double)${y})"
    constant_flags = ["-fno-builtin-${name}"]
    folds          = true
    shortcuts      = []
  }

  operators {
    names          = ["j0", "j1", "y0", "y1"]
    formats        = [binary64]
    link           = name
    emit           = "posix_${name}(${x})"
    constant_flags = ["-fno-builtin-${name}"]
    folds          = true
  }

  # The compilers go by the name, whichever library has it.
  operator "pow" {
    shortcuts = [
      { y = 2, is = x * x }, { y = 1, is = x }, { y = 0, is = 1 }, { y = -1, is = 1 / x }, { x = 1, is = 1 },
      { y = 0.5, is = sqrt(x) }, { x = 2, is = exp2(y) }, { x = 4, is = exp2(2 * y) }, { x = 0.5, is = exp2(-y) },
      { x = power_of_two }, { x = 10 },
    ]
  }

  # The worst errors, rounded up. docs/targets.md has their sources. None is known for lgamma, whose
  # error is absolute at its negative roots, or for pow, which loses hundreds of ulps at a base near 1.
  operators {
    names      = ["cbrt", "exp", "exp2", "expm1", "log", "log1p", "sin", "cos", "asin", "acos", "atan"]
    worst_ulps = { binary64 = 1, binary32 = 0.501 }
  }
  operators {
    names      = ["hypot", "erf"]
    worst_ulps = { binary64 = 1.5, binary32 = 0.501 }
  }
  operators {
    names      = ["atan2", "asinh", "atanh"]
    worst_ulps = { binary64 = 2, binary32 = 0.501 }
  }
  operators {
    names      = ["log10", "tanh", "acosh"]
    worst_ulps = { binary64 = 2.5, binary32 = 0.501 }
  }
  operators {
    names      = ["sinh", "cosh"]
    worst_ulps = { binary64 = 3, binary32 = 0.501 }
  }
  operator "tan" { worst_ulps = { binary64 = 3.5, binary32 = 0.501 } }
  operator "erfc" { worst_ulps = { binary64 = 4.5, binary32 = 0.501 } }
  operators {
    names      = ["pow", "tgamma"]
    formats    = [binary32]
    worst_ulps = 0.501
  }
  operator "tgamma" { # It is the exponential of lgamma.
    formats    = [binary64]
    ulps       = 2048
    worst_ulps = unknown
  }

  # What is left of sin, cos and tan after the reduction of the argument.
  operator "kernel_sin" {
    formats = [binary64]
    approx  = sin(x)
    domain  = fabs(x) <= PI / 4
    link    = "__kernel_sin"
    emit    = "__kernel_sin(${x}, 0.0, 0)"
    ulps    = 1
  }
  operator "kernel_cos" {
    formats = [binary64]
    approx  = cos(x)
    domain  = fabs(x) <= PI / 4
    link    = "__kernel_cos"
    emit    = "__kernel_cos(${x}, 0.0)"
    ulps    = 1
  }
  operator "kernel_tan" {
    formats = [binary64]
    approx  = tan(x)
    domain  = fabs(x) <= PI / 4
    link    = "__kernel_tan"
    emit    = "__kernel_tan(${x}, 0.0, 1)"
    ulps    = 1
  }

  # What is left of log: with the exponent taken out, 1 + x is between the square
  # roots of 1/2 and 2, and log(1 + x) is log1pmd(x / (2 + x)).
  operator "log1pmd" {
    formats = [binary64]
    approx  = log(1 + x) - log(1 - x)
    domain  = fabs(x) <= 0.1716
    link    = "log1pmd"
    ulps    = 1
  }
  operator "kernel_log1p" {
    formats = [binary64]
    approx  = log1p(x)
    domain  = -0.2929 <= x && x <= 0.4143
    link    = "kernel_log1p"
    ulps    = 1
  }

  language "c" {
    helper "__kernel_sin" {
      also = ["__kernel_cos", "__kernel_tan"]
      code = <<-C
        #ifdef __cplusplus
        extern "C" {
        #endif
        double __kernel_sin(double x, double tail, int has_tail);
        double __kernel_cos(double x, double tail);
        double __kernel_tan(double x, double tail, int is_tan);
        #ifdef __cplusplus
        }
        #endif
      C
    }

    # The library does not export the pieces of its logarithm. logarithm.go has these in Go,
    # with no product fused.
    helper "log_series" {
      code = <<-C
        // (log(1 + s) - log(1 - s)) / s - 2, for |s| <= 0.1716.
        #if defined(__GNUC__) && !defined(__clang__)
        __attribute__((optimize("fp-contract=off")))
        #endif
        static inline double log_series(double s) {
        #ifdef __clang__
        #pragma STDC FP_CONTRACT OFF
        #endif
            double z = s * s, w = z * z;
            double odd = 0.666666666666667 + w * (0.2857142862606338 + w * (0.1818289017031397 + w * 0.14616878919029822));
            double even = 0.3999999999989931 + w * (0.22222211120449298 + w * 0.15331686868638428);
            return z * odd + w * even;
        }
      C
    }
    helper "log1pmd" {
      code = <<-C
        // log(1 + s) - log(1 - s), for |s| <= 0.1716.
        #if defined(__GNUC__) && !defined(__clang__)
        __attribute__((optimize("fp-contract=off")))
        #endif
        static inline double log1pmd(double s) {
        #ifdef __clang__
        #pragma STDC FP_CONTRACT OFF
        #endif
            return 2.0 * s + s * log_series(s);
        }
      C
    }
    helper "kernel_log1p" {
      code = <<-C
        // log(1 + x), for -0.2929 <= x <= 0.4143.
        #if defined(__GNUC__) && !defined(__clang__)
        __attribute__((optimize("fp-contract=off")))
        #endif
        static inline double kernel_log1p(double x) {
        #ifdef __clang__
        #pragma STDC FP_CONTRACT OFF
        #endif
            double s = x / (2.0 + x), half_square = 0.5 * x * x;
            return x - (half_square - s * (half_square + log_series(s)));
        }
      C
    }
  }
}
