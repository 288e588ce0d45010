version = 1

costs "go" {
  if_cost         = 0.309
  mispredict_cost = 10.3
  variable_cost   = 0
  call_cost       = 1.32
  window          = 90
  literal_cost = {
    "binary32" = 0.0933
    "binary64" = 0.0915
  }
  operators = {
    "*(binary32, binary32) binary32"             = 0.373
    "*(binary64, binary64) binary64"             = 0.155
    "+(binary32, binary32) binary32"             = 0.373
    "+(binary64, binary64) binary64"             = 0.155
    "-(binary32) binary32"                       = 0.187
    "-(binary32, binary32) binary32"             = 0.373
    "-(binary64) binary64"                       = 0.0774
    "-(binary64, binary64) binary64"             = 0.155
    "/(binary32, binary32) binary32"             = 0.624
    "/(binary64, binary64) binary64"             = 1.04
    "acos(binary32) binary32"                    = 11
    "acos(binary64) binary64"                    = 10
    "acosh(binary32) binary32"                   = 13.9
    "acosh(binary64) binary64"                   = 13.6
    "asin(binary32) binary32"                    = 10.5
    "asin(binary64) binary64"                    = 10.2
    "asinh(binary32) binary32"                   = 21
    "asinh(binary64) binary64"                   = 20.5
    "atan(binary32) binary32"                    = 12.5
    "atan(binary64) binary64"                    = 12.4
    "atan2(binary32, binary32) binary32"         = 19.4
    "atan2(binary64, binary64) binary64"         = 18.6
    "atanh(binary32) binary32"                   = 16.1
    "atanh(binary64) binary64"                   = 16.6
    "cast(binary32) binary64"                    = 0.0774
    "cast(binary64) binary32"                    = 0.187
    "cbrt(binary32) binary32"                    = 8.24
    "cbrt(binary64) binary64"                    = 8.4
    "ceil(binary32) binary32"                    = 0.398
    "ceil(binary64) binary64"                    = 0.0774
    "copysign(binary32, binary32) binary32"      = 0.564
    "copysign(binary64, binary64) binary64"      = 0.461
    "cos(binary32) binary32"                     = 12.1
    "cos(binary64) binary64"                     = 12.1
    "cosh(binary32) binary32"                    = 6.86
    "cosh(binary64) binary64"                    = 6.45
    "erf(binary32) binary32"                     = 14.1
    "erf(binary64) binary64"                     = 15.9
    "erfc(binary32) binary32"                    = 17.7
    "erfc(binary64) binary64"                    = 17.3
    "erfinv(binary64) binary64"                  = 8.98
    "exp(binary32) binary32"                     = 5.7
    "exp(binary64) binary64"                     = 5.41
    "exp2(binary32) binary32"                    = 10.7
    "exp2(binary64) binary64"                    = 11.4
    "expm1(binary32) binary32"                   = 12.8
    "expm1(binary64) binary64"                   = 12.8
    "fabs(binary32) binary32"                    = 0.35
    "fabs(binary64) binary64"                    = 0.155
    "fdim(binary32, binary32) binary32"          = 5.77
    "fdim(binary64, binary64) binary64"          = 5.16
    "floor(binary32) binary32"                   = 0.39
    "floor(binary64) binary64"                   = 0.0774
    "fma(binary64, binary64, binary64) binary64" = 0.155
    "fmax(binary32, binary32) binary32"          = 1.92
    "fmax(binary64, binary64) binary64"          = 2.18
    "fmin(binary32, binary32) binary32"          = 2.25
    "fmin(binary64, binary64) binary64"          = 2.55
    "fmod(binary32, binary32) binary32"          = 41.1
    "fmod(binary64, binary64) binary64"          = 42.3
    "hypot(binary32, binary32) binary32"         = 2.84
    "hypot(binary64, binary64) binary64"         = 2.67
    "j0(binary64) binary64"                      = 25.2
    "j1(binary64) binary64"                      = 31.1
    "lgamma(binary32) binary32"                  = 46
    "lgamma(binary64) binary64"                  = 48
    "log(binary32) binary32"                     = 6.1
    "log(binary64) binary64"                     = 6.08
    "log10(binary32) binary32"                   = 7.23
    "log10(binary64) binary64"                   = 6.56
    "log1p(binary32) binary32"                   = 12.7
    "log1p(binary64) binary64"                   = 12.8
    "log2(binary32) binary32"                    = 10.1
    "log2(binary64) binary64"                    = 9.37
    "nearbyint(binary32) binary32"               = 0.399
    "nearbyint(binary64) binary64"               = 0.253
    "pow(binary32, binary32) binary32"           = 39.3
    "pow(binary64, binary64) binary64"           = 37.2
    "remainder(binary32, binary32) binary32"     = 49.8
    "remainder(binary64, binary64) binary64"     = 45.6
    "round(binary32) binary32"                   = 6.12
    "round(binary64) binary64"                   = 5.5
    "sin(binary32) binary32"                     = 14.1
    "sin(binary64) binary64"                     = 14.1
    "sincos.cos(binary64) binary64"              = 16.2
    "sincos.sin(binary64) binary64"              = 16.9
    "sinh(binary32) binary32"                    = 11.2
    "sinh(binary64) binary64"                    = 11.1
    "sqrt(binary32) binary32"                    = 1.3
    "sqrt(binary64) binary64"                    = 1.96
    "tan(binary32) binary32"                     = 13.7
    "tan(binary64) binary64"                     = 13.9
    "tanh(binary32) binary32"                    = 12.9
    "tanh(binary64) binary64"                    = 11.9
    "tgamma(binary32) binary32"                  = 15.6
    "tgamma(binary64) binary64"                  = 14.2
    "trunc(binary32) binary32"                   = 0.369
    "trunc(binary64) binary64"                   = 0.0774
    "y0(binary64) binary64"                      = 29.4
    "y1(binary64) binary64"                      = 29.5
  }
  latencies = {
    "*(binary32, binary32) binary32"             = 0.972
    "*(binary64, binary64) binary64"             = 0.996
    "+(binary32, binary32) binary32"             = 0.488
    "+(binary64, binary64) binary64"             = 0.484
    "-(binary32) binary32"                       = 0.804
    "-(binary32, binary32) binary32"             = 0.488
    "-(binary64) binary64"                       = 0.779
    "-(binary64, binary64) binary64"             = 0.484
    "/(binary32, binary32) binary32"             = 2.7
    "/(binary64, binary64) binary64"             = 3.52
    "cast(binary32) binary64"                    = 0.484
    "cast(binary64) binary32"                    = 0.488
    "ceil(binary32) binary32"                    = 2.52
    "ceil(binary64) binary64"                    = 1.08
    "copysign(binary32, binary32) binary32"      = 4.82
    "copysign(binary64, binary64) binary64"      = 3.21
    "fabs(binary32) binary32"                    = 4.46
    "fabs(binary64) binary64"                    = 3
    "floor(binary32) binary32"                   = 2.55
    "floor(binary64) binary64"                   = 0.985
    "fma(binary64, binary64, binary64) binary64" = 1.23
    "fmax(binary32, binary32) binary32"          = 7.97
    "fmin(binary32, binary32) binary32"          = 7.89
    "hypot(binary32, binary32) binary32"         = 18.6
    "nearbyint(binary32) binary32"               = 2.49
    "nearbyint(binary64) binary64"               = 0.981
    "sqrt(binary32) binary32"                    = 3.81
    "sqrt(binary64) binary64"                    = 5.54
    "trunc(binary32) binary32"                   = 2.45
    "trunc(binary64) binary64"                   = 1.02
  }
  issue_costs = {
    "/(binary32, binary32) binary32" = 0.373
    "/(binary64, binary64) binary64" = 0.155
    "sqrt(binary64) binary64"        = 0.155
  }
  case_costs = {
    "*(binary32, binary32) binary32"         = { underflow = 1.64 }
    "/(binary32, binary32) binary32"         = { special = 1.57, subnormal = 3.12, underflow = 2.69 }
    "/(binary64, binary64) binary64"         = { special = 1.99, subnormal = 2.49, underflow = 2.52 }
    "acos(binary32) binary32"                = { special = 4.06, subnormal = 6.49, overflow = 3.71 }
    "acos(binary64) binary64"                = { special = 1.13, subnormal = 13.9, overflow = 1.66 }
    "acosh(binary32) binary32"               = { special = 0.879, subnormal = 0.373, overflow = 0.373, huge = 8.11 }
    "acosh(binary64) binary64"               = { special = 1.75, subnormal = 0.837, overflow = 0.842, huge = 6.94 }
    "asin(binary32) binary32"                = { special = 4.6, subnormal = 6.12, overflow = 4.49 }
    "asin(binary64) binary64"                = { special = 1.62, subnormal = 18.7, overflow = 2.16, tiny = 21.9 }
    "asinh(binary32) binary32"               = { special = 4.14, subnormal = 0.706, huge = 12.7, tiny = 7.6 }
    "asinh(binary64) binary64"               = { special = 2.68, subnormal = 3.14, huge = 11.4, tiny = 6.8 }
    "atan(binary32) binary32"                = { special = 5.86, subnormal = 2.66, huge = 7.1, tiny = 6.11 }
    "atan(binary64) binary64"                = { special = 3.06, huge = 15.6, tiny = 6.84 }
    "atan2(binary32, binary32) binary32"     = { special = 9.26, subnormal = 8.14, underflow = 1.94, huge = 14.3, tiny = 7.27 }
    "atan2(binary64, binary64) binary64"     = { special = 8.27, subnormal = 36.4, underflow = 8.86, huge = 24.1, tiny = 23.6 }
    "atanh(binary32) binary32"               = { special = 2.51, subnormal = 0.373, overflow = 2.96, tiny = 6.18 }
    "atanh(binary64) binary64"               = { special = 1.47, subnormal = 1.83, overflow = 1.33, tiny = 6.01 }
    "cbrt(binary32) binary32"                = { special = 0.373 }
    "cbrt(binary64) binary64"                = { special = 1.45, subnormal = 31.6 }
    "cos(binary32) binary32"                 = { special = 7.16, subnormal = 5.17, huge = 22.8, tiny = 5.32 }
    "cos(binary64) binary64"                 = { special = 3.81, subnormal = 15.4, huge = 22.7, tiny = 16 }
    "cosh(binary32) binary32"                = { overflow = 0.373 }
    "cosh(binary64) binary64"                = { subnormal = 9.58, overflow = 1.54 }
    "erf(binary32) binary32"                 = { special = 2.58, subnormal = 0.373, huge = 3.75, tiny = 5.91 }
    "erf(binary64) binary64"                 = { special = 3.17, subnormal = 8.1, huge = 7.84, tiny = 7.99 }
    "erfc(binary32) binary32"                = { special = 3.88, subnormal = 1.23, underflow = 0.536, huge = 0.373, tiny = 9.88 }
    "erfc(binary64) binary64"                = { special = 0.994, subnormal = 1.31, underflow = 0.939, huge = 1.12, tiny = 5.9 }
    "erfinv(binary64) binary64"              = { special = 3.5, subnormal = 19.4, overflow = 2.31, tiny = 16.3 }
    "exp(binary32) binary32"                 = { special = 8.18, underflow = 4.06, overflow = 0.718 }
    "exp(binary64) binary64"                 = { special = 3.68, overflow = 1.29 }
    "exp2(binary32) binary32"                = { special = 5.8, underflow = 0.373, overflow = 0.373 }
    "exp2(binary64) binary64"                = { special = 4.92, subnormal = 25.3, underflow = 1.18, overflow = 0.985, tiny = 24.1 }
    "expm1(binary32) binary32"               = { special = 1.72, subnormal = 0.749, overflow = 0.373, huge = 0.373, tiny = 9.06 }
    "expm1(binary64) binary64"               = { special = 1.79, subnormal = 2.2, overflow = 1.37, huge = 1.33, tiny = 6.33 }
    "fdim(binary32, binary32) binary32"      = { subnormal = 0.551, underflow = 0.373, huge = 0.373, tiny = 0.373 }
    "fdim(binary64, binary64) binary64"      = { subnormal = 2.14, underflow = 1.46, huge = 1.45, tiny = 1.49 }
    "fmax(binary32, binary32) binary32"      = { special = 4.27 }
    "fmax(binary64, binary64) binary64"      = { special = 4.3 }
    "fmin(binary32, binary32) binary32"      = { special = 4.05 }
    "fmin(binary64, binary64) binary64"      = { special = 4.12 }
    "fmod(binary32, binary32) binary32"      = { special = 11.1, subnormal = 346, huge = 282, tiny = 146 }
    "fmod(binary64, binary64) binary64"      = { special = 13.8, subnormal = 3950, huge = 2080, tiny = 891 }
    "hypot(binary32, binary32) binary32"     = { special = 7.88 }
    "hypot(binary64, binary64) binary64"     = { special = 8.92, subnormal = 11, huge = 10.3, tiny = 7.48 }
    "j0(binary64) binary64"                  = { special = 1.23, subnormal = 1.35, huge = 41, tiny = 1.47 }
    "j1(binary64) binary64"                  = { special = 3.04, subnormal = 6.37, huge = 48.5, tiny = 7.76 }
    "lgamma(binary32) binary32"              = { special = 2.57, subnormal = 6.84, overflow = 0.487, huge = 24.5, tiny = 20.7 }
    "lgamma(binary64) binary64"              = { special = 2.8, subnormal = 8.95, overflow = 2.76, huge = 17.7, tiny = 12.3 }
    "log(binary32) binary32"                 = { subnormal = 3.73, overflow = 0.373 }
    "log(binary64) binary64"                 = { special = 1.98, subnormal = 3.72, overflow = 0.845 }
    "log10(binary32) binary32"               = { subnormal = 4.18, overflow = 0.373 }
    "log10(binary64) binary64"               = { special = 1.56, subnormal = 3.81, overflow = 0.707 }
    "log1p(binary32) binary32"               = { special = 2.58, subnormal = 1.43, overflow = 0.373, huge = 7.31, tiny = 6.37 }
    "log1p(binary64) binary64"               = { special = 2.01, subnormal = 2.31, overflow = 1.31, huge = 8.41, tiny = 2.58 }
    "log2(binary32) binary32"                = { overflow = 2.04 }
    "log2(binary64) binary64"                = { special = 4.29, subnormal = 22.9, overflow = 3.62 }
    "pow(binary32, binary32) binary32"       = { special = 18.8, subnormal = 24.5, overflow = 23.4 }
    "pow(binary64, binary64) binary64"       = { special = 15.3, underflow = 4.56, overflow = 11.9 }
    "remainder(binary32, binary32) binary32" = { special = 11.8, subnormal = 349, huge = 294, tiny = 143 }
    "remainder(binary64, binary64) binary64" = { special = 5.99, subnormal = 3280, huge = 2070, tiny = 916 }
    "round(binary32) binary32"               = { special = 4.47, subnormal = 2.54, underflow = 2.51 }
    "round(binary64) binary64"               = { special = 2.27, subnormal = 2.31, underflow = 2.29, huge = 2.24 }
    "sin(binary32) binary32"                 = { special = 2.4, subnormal = 4.66, huge = 23.3, tiny = 7.05 }
    "sin(binary64) binary64"                 = { special = 0.301, huge = 23.2 }
    "sincos.cos(binary64) binary64"          = { special = 1.61, subnormal = 9.77, huge = 24.9, tiny = 22.2 }
    "sincos.sin(binary64) binary64"          = { special = 2.31, subnormal = 10.8, huge = 25.9, tiny = 23.7 }
    "sinh(binary32) binary32"                = { special = 4.71, subnormal = 2.52, overflow = 4.5, tiny = 5.87 }
    "sinh(binary64) binary64"                = { special = 2.95, subnormal = 4.9, overflow = 7.99 }
    "sqrt(binary32) binary32"                = { subnormal = 3.56 }
    "sqrt(binary64) binary64"                = { subnormal = 2.84 }
    "tan(binary32) binary32"                 = { special = 2.76, subnormal = 5.29, huge = 22, tiny = 9.89 }
    "tan(binary64) binary64"                 = { special = 2.02, subnormal = 7.89, huge = 21.2 }
    "tanh(binary32) binary32"                = { special = 6.81, subnormal = 2.47, huge = 5.19, tiny = 2.47 }
    "tanh(binary64) binary64"                = { special = 1.23, subnormal = 2.26, huge = 6.32, tiny = 7.54 }
    "tgamma(binary32) binary32"              = { special = 6.39, subnormal = 2.5, underflow = 28, overflow = 4.97, tiny = 9.23 }
    "tgamma(binary64) binary64"              = { special = 1.96, subnormal = 6.16, overflow = 6.8, tiny = 7.18 }
    "y0(binary64) binary64"                  = { special = 1.59, subnormal = 4.93, overflow = 0.881, huge = 39.1, tiny = 7.79 }
    "y1(binary64) binary64"                  = { special = 2.4, subnormal = 5.98, overflow = 1.71, huge = 40.1, tiny = 3.19 }
  }
}
